import { z } from 'zod';
import { ALGORITHM_NAMES, ALGORITHMS, autoAlgorithms, paramTableOf, Task, TrainParams } from '#contract';
import { mergeParams } from '../../contract/src/models/algorithms/merge-params.js';
import { paramShapes } from '../../contract/src/models/param-schemas.js';
import { checkParams, withDefaults } from '../src/spec/parameters.js';
import { searchAxes, searchSettings } from '../src/spec/search-settings.js';
import { refusal } from './support/checks.js';

it.each(ALGORITHM_NAMES)('%s accepts its own defaults, and the settings that it gives AUTO', (algorithm) => {
  const table = paramTableOf(algorithm);
  for (const setting of [withDefaults({}, table), ...(ALGORITHMS[algorithm].auto?.extraSettings ?? [])]) {
    expect(TrainParams.parse(setting)).toEqual(setting);
    expect(() => checkParams(setting, table, algorithm)).not.toThrow();
  }
});

it('gives AUTO an algorithm for every task, and the linear ones first', () => {
  expect(Task.options.map((task) => autoAlgorithms(task)[0])).toEqual([
    'LINEAR_REGRESSION',
    'LOGISTIC_REGRESSION',
    'KMEANS',
    'PCA',
    'ISOLATION_FOREST',
  ]);
});

describe('an enum parameter', () => {
  const flavour = (...values) => ({ kind: 'enum', typeName: 'Flavour', values, default: values[0] });
  const first = { flavour: flavour('SWEET', 'SOUR') };
  const second = { flavour: flavour('SWEET', 'SALTY'), isHot: { kind: 'boolean', default: false } };
  const shapes = paramShapes(mergeParams([first, second]));
  const accepts = (shape, value) => z.strictObject(shapes[shape]).safeParse(value).success;

  it('takes the values of every algorithm in a spec and a report, and no others', () => {
    const accepted = (shape) =>
      ['SWEET', 'SOUR', 'SALTY', 'BITTER', true, 1, null].filter((value) =>
        accepts(shape, { flavour: value, isHot: true }),
      );
    expect(accepted('train')).toEqual(['SWEET', 'SOUR', 'SALTY']);
    expect(accepted('model')).toEqual(['SWEET', 'SOUR', 'SALTY', null]);
  });

  it('is searched over its values, and not over booleans or a range', () => {
    expect(accepts('search', { flavour: { values: ['SWEET', 'SOUR', 'SALTY'] } })).toBe(true);
    for (const choices of [{ values: [true] }, { values: ['BITTER'] }, { values: [] }, { min: 0, max: 1 }])
      expect(accepts('search', { flavour: choices })).toBe(false);
  });

  it('has named types, as GraphQL requires', () => {
    expect([shapes.train, shapes.search].map(({ flavour }) => flavour.unwrap().meta().id)).toEqual([
      'Flavour',
      'FlavourChoices',
    ]);
  });

  it.each(['GRID', 'RANDOM'])('gives each of its values to a %s search', (method) => {
    const search = { method, params: { flavour: { values: ['SOUR', 'SWEET'] }, isHot: { values: [true] } } };
    expect(new Set(searchSettings(search, searchAxes(search), 0))).toEqual(
      new Set(['SOUR', 'SWEET'].map((flavour) => ({ flavour, isHot: true }))),
    );
  });

  it('is checked against the values of the algorithm that is trained', () => {
    expect(withDefaults({}, first)).toEqual({ flavour: 'SWEET' });
    expect(() => checkParams({ flavour: 'SALTY' }, second, 'SECOND')).not.toThrow();
    expect(() => checkParams({ flavour: 'SALTY' }, first, 'FIRST')).toThrow(
      refusal('INVALID_PARAMETER', /^params.flavour: must be one of SWEET, SOUR; got SALTY/),
    );
  });

  it.each([{ kind: 'boolean' }, { typeName: 'Taste' }, { description: 'Something else.' }])(
    'cannot be declared again with %j',
    (change) => {
      expect(() => mergeParams([first, { flavour: { ...first.flavour, ...change } }])).toThrow(
        /parameter flavour/,
      );
    },
  );
});
