import { z } from 'zod';
import {
  inputRefs,
  JOB_KINDS,
  JobSpec,
  mapRefs,
  Name,
  outputNames,
  parseInput,
  queueOf,
  Ref,
  runsOnSpark,
  unwrap,
} from '#contract';

const isMadeFrom = (schema, source) =>
  schema === source || (schema._zod.parent !== undefined && isMadeFrom(schema._zod.parent, source));

/** The path of each field whose schema is `source`. */
function pathsTo(source, wrapped, path = []) {
  const schema = unwrap(wrapped);
  if (isMadeFrom(schema, source)) return [path.join('.')];
  if (schema instanceof z.ZodArray) return pathsTo(source, schema.element, [...path, '*']);
  if (!(schema instanceof z.ZodObject)) return [];
  return Object.entries(schema.shape).flatMap(([key, field]) => pathsTo(source, field, [...path, key]));
}

const expand = (field) =>
  field
    .split('.')
    .reduce(
      (paths, segment) => paths.flatMap((path) => segment.split('|').map((key) => [...path, key])),
      [[]],
    )
    .map((path) => path.join('.'));

describe.each(Object.entries(JOB_KINDS))('the descriptor of %s', (_key, { spec, reads, writes, engine }) => {
  it('declares every reference in the spec, and nothing else', () => {
    const declared = reads.filter(({ type }) => type !== 'upload').flatMap(({ field }) => expand(field));
    expect(declared.sort()).toEqual(pathsTo(Ref, spec).sort());
  });

  it('declares every output name in the spec, and nothing else', () => {
    expect(writes.map(({ field }) => field).sort()).toEqual(pathsTo(Name, spec).sort());
  });

  it('asks for an engine only if the spec has one', () => {
    expect(engine !== undefined).toBe('engine' in spec.shape);
  });
});

const TRANSFORM = parseInput(JobSpec, {
  transform: {
    dataset: 'a',
    steps: [
      { decode: { column: 'dataset', codeBook: 'book' } },
      { union: { dataset: 'b@2' } },
      { join: { dataset: 'c', on: ['model'] } },
    ],
    saveAs: 'a',
  },
});

it('lists a spec’s references: the table, those of the steps in order, then the code books', () => {
  expect(inputRefs(TRANSFORM).map(({ ref }) => ref)).toEqual(['a', 'b@2', 'c', 'book']);
  expect(inputRefs({ ingest: { upload: 'upl_1', name: 'a' } })).toEqual([{ type: 'upload', ref: 'upl_1' }]);
});

it('replaces references in a copy, and leaves names and columns alone', () => {
  const before = JSON.stringify(TRANSFORM);
  expect(mapRefs(TRANSFORM, (type, ref) => `${type}:${ref}`).transform).toMatchObject({
    dataset: 'dataset:a',
    steps: [
      { decode: { column: 'dataset', codeBook: 'dataset:book' } },
      { union: { dataset: 'dataset:b@2' } },
      { join: { dataset: 'dataset:c', on: ['model'] } },
    ],
    saveAs: 'a',
  });
  expect(JSON.stringify(TRANSFORM)).toBe(before);
  expect(
    mapRefs({ evaluate: { models: ['m', 'n'], dataset: 'm' } }, (type, ref) => `${type}:${ref}`),
  ).toEqual({
    evaluate: { models: ['model:m', 'model:n'], dataset: 'dataset:m' },
  });
});

it.each([
  [{ ingest: { upload: 'upl_1', name: 'a' } }, { dataset: 'a' }],
  [{ ingest: { dataset: 'a@2' } }, { dataset: 'a' }],
  [{ ingest: { dataset: 'a', name: 'b' } }, { dataset: 'b' }],
  [{ ingest: { dataset: `ds_${'0'.repeat(32)}` } }, {}],
  [{ outliers: { dataset: 'a', saveAs: 'b', modelName: 'c' } }, { dataset: 'b', model: 'c' }],
  [{ train: { dataset: 'a', name: 'c' } }, { model: 'c' }],
  [{ profile: { dataset: 'a' } }, {}],
])('finds the output names of %j', (spec, names) => {
  expect(outputNames(spec)).toEqual(names);
});

it('chooses a queue by the kind and the engine', () => {
  expect(runsOnSpark({ profile: { dataset: 'a', engine: 'SPARK' } })).toBe(true);
  expect(runsOnSpark(TRANSFORM)).toBe(false);
  expect(queueOf({ kind: 'QUERY', onSpark: true })).toBe('spark');
  expect(queueOf({ kind: 'QUERY' })).toBe('jobs');
  expect(queueOf({ kind: 'TRAIN' })).toBe('training');
  expect(queueOf({ kind: 'OF_A_LATER_BUILD' })).toBe('jobs');
});
