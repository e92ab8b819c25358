import { writeFileSync } from 'node:fs';
import { readFiles } from '#formats';
import { columnFacts } from '#manifest';
import { describeFile, pathsOf, tableOfParts } from '#tables';
import {
  expectUnchanged,
  kindOf,
  mayBeRefused,
  PAIRS,
  sampleTable,
  typeOf,
} from '../../../../tables/test/common-type/extreme-values.js';
import { allRows, inSharedSession } from '../../support/session.js';

const limits = { unpackedBytes: 2 ** 30, columns: 100, lineBytes: 2 ** 24 };

/** What a job knows of the earlier rows without reading them. */
const factsOf = ({ columns, ranges }) =>
  columnFacts({
    columns,
    ranges: ranges.map(({ rowCount, files: [{ path }] }) => ({
      rowCount,
      files: [{ stats: describeFile(path) }],
    })),
  });

/** Ingests files, and returns the whole dataset. */
async function ingest(session, paths, earlier = undefined, more = {}) {
  const files = paths.map((path) => ({ name: null, path }));
  const { columns, parts, warnings } = await readFiles(
    session,
    { files, options: {}, limits, earlier: earlier && { ...earlier, known: factsOf(earlier) }, ...more },
    () => undefined,
  );
  const whole = { columns, ranges: [...(earlier?.ranges ?? []), ...tableOfParts(columns, parts).ranges] };
  return {
    table: whole,
    warnings,
    type: typeOf(columns[1]),
    cells: (await allRows(session, whole)).map((row) => row.v),
  };
}

const tables = new Map();
const tableOf = async (session, sample) =>
  tables.get(sample) ?? tables.set(sample, await sampleTable(session, sample)).get(sample);

it.each(PAIRS.map(([a, b]) => [a.name, b.name, a, b]))(
  'changes no value of %s and %s, appended or together',
  (_a, _b, a, b) =>
    inSharedSession(async (session) => {
      const [one, other] = [await tableOf(session, a), await tableOf(session, b)];
      const [first, second] = [one, other].flatMap(pathsOf);
      for (const [before, after, { cells, type, warnings }] of [
        [a, b, await ingest(session, [second], one)],
        [b, a, await ingest(session, [second, first])],
      ]) {
        expectUnchanged(cells.slice(0, before.values.length), type, before);
        expectUnchanged(cells.slice(before.values.length), type, after);
        if (!type.startsWith('STRING') || (a.type === b.type && type === a.type)) continue;
        expect(kindOf(a) !== kindOf(b) || mayBeRefused(a, b)).toBe(true);
        expect(warnings).toContainEqual({ code: 'TYPE_CHANGED', message: expect.stringContaining('"v"') });
      }
    }),
);

const DECIMAL = { columnTypes: [{ column: 'v', type: 'DECIMAL' }] };
const LATE_ID = [...Array(60_000).fill('1'), '9007199254740993'];
it.each([
  ['decimals of two scales', [['10.25'], DECIMAL], [['3.14159'], DECIMAL], 'DECIMAL', [10.25, 3.14159]],
  [
    'decimals too far apart',
    [['9'.repeat(36)], DECIMAL],
    [['3.14159'], DECIMAL],
    'STRING',
    ['9'.repeat(36), '3.14159'],
  ],
  [
    'a short fraction after a long one',
    [['0.123456789012345678']],
    [['1.5']],
    'DECIMAL',
    ['0.123456789012345678', 1.5],
  ],
  [
    'a long fraction after a FLOAT',
    [['1.5']],
    [['0.123456789012345678']],
    'STRING',
    ['1.5', '0.123456789012345678'],
  ],
  [
    'a double’s digits after an integer',
    [['1']],
    [['0.30000000000000004']],
    'FLOAT',
    [1, 0.30000000000000004],
  ],
  [
    'a long amount after a FLOAT',
    [['1.5']],
    [['"$9,007,199,254,740,993"']],
    'STRING',
    ['1.5', '$9,007,199,254,740,993'],
  ],
  ['an id beyond the sample', [['1.5']], [LATE_ID], 'STRING', ['1.5', '9007199254740993']],
])('appends text with %s', (_name, first, second, type, ends) =>
  inSharedSession(async (session) => {
    let read;
    for (const [values, options = {}] of [first, second]) {
      const path = session.newPath('csv');
      writeFileSync(path, `n,v\n${values.map((value) => `r,${value}\n`).join('')}`);
      read = await ingest(session, [path], read?.table, { options, smallFileBytes: 0 });
    }
    expect([read.type, read.cells[0], read.cells.at(-1)]).toEqual([type, ...ends]);
  }),
);
