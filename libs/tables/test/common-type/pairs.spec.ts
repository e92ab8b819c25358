import { parseInput, Steps } from '#contract';
import { pathsOf, readPage, runSteps } from '#tables';
import { inSharedSession } from '../shared-session.js';
import { allRows, tableOf } from '../support.js';
import {
  expectUnchanged,
  kindOf,
  mayBeRefused,
  meaningOf,
  PAIRS,
  sampleTable,
  SAMPLES,
  typeOf,
} from './extreme-values.js';

const tables = new Map();
beforeAll(() =>
  inSharedSession(async (session) => {
    for (const sample of SAMPLES) tables.set(sample, await sampleTable(session, sample));
  }),
);

const transform = (table, steps, other = table) =>
  inSharedSession(async (session) => {
    const request = {
      table,
      steps: parseInput(Steps, steps),
      inputs: { tables: [['other', other]], codeBooks: [] },
    };
    const { table: output, warnings } = await runSteps(session, request, { counts: false });
    const rows = await allRows(session, output);
    return { rows, warnings, cells: rows.map((row) => row.v), type: typeOf(output.columns[1]) };
  });

/** The result, or undefined after a refusal that is allowed and names the column. */
const unlessRefused = (work, isAllowed) =>
  work.catch((error) => {
    if (!isAllowed) throw error;
    expect(error).toMatchObject({ code: 'INVALID_VALUE', message: expect.stringContaining('column "v"') });
  });

const named = (pairs) => pairs.map(([a, b]) => [a.name, b.name, a, b]);
const COMPARABLE = PAIRS.filter(([a, b]) => kindOf(a) === kindOf(b));
const crossed = (a, b) =>
  a.values.flatMap((x, i) =>
    b.values.map((y, j) => ({ i, j, x: meaningOf(x, a.type), y: meaningOf(y, b.type) })),
  );

it.each(named(PAIRS))('a union changes no value of %s and %s', async (_a, _b, a, b) => {
  const steps = [{ union: { dataset: 'other' } }];
  const result = await unlessRefused(transform(tables.get(a), steps, tables.get(b)), mayBeRefused(a, b));
  if (!result) return;
  expectUnchanged(result.cells.slice(0, a.values.length), result.type, a);
  expectUnchanged(result.cells.slice(a.values.length), result.type, b);
  expect(result.warnings.map(({ code }) => code)).toEqual(kindOf(a) === kindOf(b) ? [] : ['TYPE_CHANGED']);
});

it.each(named(COMPARABLE))('a join matches only equal values of %s and %s', async (_a, _b, a, b) => {
  const join = (how, left, right) =>
    transform(tables.get(left), [{ join: { dataset: 'other', on: ['v'], how } }], tables.get(right));
  const equal = crossed(a, b).filter(({ x, y }) => x === y);
  expect((await join('INNER', a, b)).rows.map((row) => [row.n, row.n_right])).toEqual(
    equal.map(({ i, j }) => [i, j]),
  );
  const full = await unlessRefused(join('FULL', b, a), mayBeRefused(a, b));
  if (!full) return;
  for (const [sample, n] of [
    [b, 'n'],
    [a, 'n_right'],
  ]) {
    expectUnchanged(
      sample.values.map((_value, at) => full.rows.find((row) => row[n] === at).v),
      full.type,
      sample,
    );
  }
});

it('refuses to join text with numbers, by name', async () => {
  const [text, numbers] = ['text', 'floats'].map((name) =>
    tables.get(SAMPLES.find((sample) => sample.name === name)),
  );
  await expect(transform(text, [{ join: { dataset: 'other', on: ['v'] } }], numbers)).rejects.toThrow(
    /"v" is STRING/,
  );
});

const WITH_TEXT = PAIRS.filter(
  ([a, b]) => b.type === 'STRING' && /small|long|floats|cents|fine/.test(a.name),
);
// A date beyond every timestamp fails the comparison with one.
const IN_RANGE = COMPARABLE.filter(([a, b]) => a.name !== 'far dates' || b.type === 'DATE');
it.each(named([...IN_RANGE, ...WITH_TEXT]))('a comparison of %s and %s is exact', async (_a, _b, a, b) => {
  const isOrdered = !a.type.endsWith('[]') && kindOf(a) === kindOf(b);
  const tests = {
    'x = y': (x, y) => x === y,
    ...(isOrdered && { 'x < y': (x, y) => x < y, 'y < x': (x, y) => y < x }),
  };
  const pairs = crossed(a, { ...b, type: kindOf(a) === kindOf(b) ? b.type : 'DECIMAL' });
  await inSharedSession(async (session) => {
    const [left, right] = [a, b].map((sample) => `'${pathsOf(tables.get(sample))[0]}'`);
    const select = `SELECT l.n AS i, r.n AS j, l.v AS x, r.v AS y FROM ${left} l, ${right} r ORDER BY 1, 2`;
    const table = await tableOf(session, select, { i: 'INTEGER', j: 'INTEGER', x: a.type, y: b.type });
    for (const [filter, test] of Object.entries(tests)) {
      const { rows } = await readPage(session, {
        table,
        filter,
        columns: ['i', 'j'],
        limit: 1000,
        maxBytes: Infinity,
      });
      expect([filter, rows]).toEqual([
        filter,
        pairs.filter(({ x, y }) => test(x, y)).map(({ i, j }) => ({ i, j })),
      ]);
    }
  });
});

const FILLS = {
  number: [
    { value: 0.5 },
    { value: 3 },
    { value: 0.000_012_5 },
    { strategy: 'MEAN' },
    { strategy: 'MEAN', groupBy: ['n'] },
    { strategy: 'MEDIAN' },
  ],
  moment: [
    { value: '2024-02-01T10:30:00.000001' },
    { strategy: 'MEDIAN' },
    { strategy: 'MEDIAN', groupBy: ['n'] },
  ],
  'moment[]': [{ value: ['2024-02-01T10:30:00'] }],
  'number[]': [{ value: [3] }],
};
it.each(SAMPLES.map((sample) => [sample.name, sample]))(
  'a fill changes no value of %s, nor its own',
  async (_name, sample) => {
    const table = await inSharedSession((session) => sampleTable(session, sample, ', (99, NULL)'));
    for (const fill of [...(FILLS[kindOf(sample)] ?? []), { strategy: 'MODE' }]) {
      const isAllowed = /MEAN/.test(fill.strategy)
        ? /long|huge|fine/.test(sample.name)
        : 'value' in fill && /huge|far/.test(sample.name);
      const result = await unlessRefused(
        transform(table, [{ fillMissing: { column: 'v', ...fill } }]),
        isAllowed,
      );
      if (!result) continue;
      const filled = result.cells.pop();
      expectUnchanged(result.cells, result.type, sample);
      if ('value' in fill) expect(meaningOf(filled, result.type)).toBe(meaningOf(fill.value, result.type));
      else if (fill.strategy !== 'MEAN') expect(result.cells).toContainEqual(filled);
    }
  },
);
