// However a table is cut into ranges and files, every reader gives its rows in their order.
import fc from 'fast-check';
import { parseInput, Steps } from '#contract';
import { ALWAYS, asTheyAre, namesOf, sliceRanges } from '#manifest';
import {
  describeFile,
  keepRows,
  mergeRanges,
  pathsOf,
  readColumnChunks,
  readPage,
  runQuery,
  runSteps,
  scan,
  splitRange,
  stitchFiles,
  tableOfParts,
  writePart,
} from '#tables';
import { allRows, inSession } from '../support.js';

const LIMITS = { threads: 4, memoryBytes: 2 ** 32 };
const COLUMNS = [
  { name: 'n', type: 'INTEGER' },
  { name: 'file_row_number', type: 'STRING' },
  { name: 'twice', type: 'FLOAT' },
  { name: 'list', type: 'LIST', elementType: 'INTEGER' },
];
const VALUES = { n: 'range', file_row_number: "'r' || range", twice: '2e0 * range', list: '[range, NULL]' };
const rowAt = (n) => ({ n, file_row_number: `r${n}`, twice: 2 * n, list: [n, null] });

/** A range's files have other names for the columns, their own row groups, and perhaps more rows than it. */
const LAYOUT = fc.array(
  fc.record({
    rowCount: fc.constantFrom(1, 7, 2048, 5000, 30_000),
    fileOfColumn: fc.array(fc.nat(2), { minLength: 4, maxLength: 4 }),
    margin: fc.constantFrom(0, 0, 3),
    isRenamed: fc.boolean(),
  }),
  { minLength: 1, maxLength: 5 },
);

async function tableOf(session, layout) {
  const ranges = [];
  let start = 0;
  for (const { rowCount, fileOfColumn, margin, isRenamed } of layout) {
    const files = [];
    for (const file of new Set(fileOfColumn)) {
      const names = namesOf(COLUMNS).filter((_name, at) => fileOfColumn[at] === file);
      const fields = names.map((name) => [name, isRenamed ? `old ${name}` : name]);
      const values = [...fields.map(([name, field]) => `${VALUES[name]} AS "${field}"`), "'dropped' AS gone"];
      const select = `SELECT ${values} FROM range(${start - margin}, ${start + rowCount + margin})`;
      const { path } = await writePart(session, select, values.length, undefined, 2048 * (file + 1));
      files.push({ path, fields, offset: margin || undefined });
    }
    ranges.push({ rowCount, files });
    start += rowCount;
  }
  return { table: { columns: COLUMNS, ranges }, numbers: Array.from({ length: start }, (_unused, n) => n) };
}

const forLayouts = (numRuns, check) =>
  inSession(
    (session) =>
      fc.assert(
        fc.asyncProperty(LAYOUT, async (layout) => {
          const { table, numbers } = await tableOf(session, layout);
          await check(session, table, numbers);
        }),
        { seed: 15, numRuns, endOnFailure: true },
      ),
    LIMITS,
  );

/** Read from the files one by one, without the scan. Each row's columns must belong together. */
async function numbersIn(session, table) {
  const numbers = [];
  for (const path of pathsOf(table)) {
    const result = await session.run(
      `SELECT if(twice = 2 * n AND list[1] = n, n, -1)::DOUBLE FROM '${path}'`,
    );
    numbers.push((await result.getColumns())[0] ?? []);
  }
  return numbers.flat();
}

const stepsOn = (table, steps) => ({
  table,
  steps: parseInput(Steps, steps),
  inputs: { tables: [], codeBooks: [] },
});

it('writes the rows in order, in a query, in steps, by a mask and in a merge', () =>
  forLayouts(12, async (session, table, numbers) => {
    const thirds = numbers.filter((n) => n % 3 === 0);
    const request = {
      sql: 'FROM t WHERE n % $1 = 0',
      parameters: [{ value: 3 }],
      tables: [{ alias: 't', table }],
    };
    const outputs = [
      (await runQuery(session, request, () => {})).table,
      (await runSteps(session, stepsOn(table, [{ filter: { where: 'n % 3 = 0' } }]), { counts: true })).table,
      await keepRows(session, table, [Float64Array.from(numbers, (n) => Number(n % 3 === 0))]),
    ];
    for (const output of outputs) expect(await numbersIn(session, output)).toEqual(thirds);
    const merged = tableOfParts(COLUMNS, [await mergeRanges(session, table)]);
    expect(await numbersIn(session, merged)).toEqual(numbers);
    expect(namesOf(describeFile(pathsOf(merged)[0]).fields).sort()).toEqual(namesOf(COLUMNS).sort());
  }));

it('streams, slices, splits and pages the rows in order', () =>
  forLayouts(12, async (session, table, numbers) => {
    const streamed = [];
    for await (const { columns } of readColumnChunks(session, table, [{ name: 'twice', kind: 'numeric' }]))
      streamed.push(Array.from(columns[0].values, (twice) => twice / 2));
    expect(streamed.flat()).toEqual(numbers);

    const from = Math.max(0, table.ranges[0].rowCount - 2);
    const slice = { columns: COLUMNS, ranges: sliceRanges(table.ranges, from, 12) };
    expect(await allRows(session, slice)).toEqual(numbers.slice(from, from + 12).map(rowAt));

    const split = { columns: COLUMNS, ranges: table.ranges.flatMap((range) => splitRange(range, ALWAYS, 3)) };
    const placed = `SELECT count(*) FILTER (n = i AND twice = 2 * i) FROM ${scan(split, { positionAs: 'i' })}`;
    expect(await session.rows(placed)).toEqual([[BigInt(numbers.length)]]);

    const page = { table, filter: 'twice % 998 = 0', limit: 9, maxBytes: Infinity };
    const wanted = numbers.filter((n) => (2 * n) % 998 === 0);
    expect((await readPage(session, { ...page, after: 0 })).rows).toEqual(wanted.slice(1, 10).map(rowAt));
    const sort = [{ column: 'n', descending: true }];
    expect((await readPage(session, { ...page, sort })).rows).toEqual(
      wanted.toReversed().slice(0, 9).map(rowAt),
    );
  }));

it('gives a user’s SQL the same rows as one file does, by position, in a seeded sample, and first and last', () =>
  forLayouts(8, async (session, table, numbers) => {
    const oneFile = tableOfParts(COLUMNS, [await mergeRanges(session, table)]);
    const rowsOf = async (sql, one) =>
      allRows(
        session,
        (await runQuery(session, { sql, tables: [{ alias: 't', table: one }] }, () => {})).table,
      );
    const paired = `SELECT count(*) AS paired FROM (FROM t) POSITIONAL JOIN range(${numbers.length}) r(i) WHERE twice = 2 * i`;
    expect(await rowsOf(paired, table)).toEqual([{ paired: numbers.length }]);
    const ends = numbers.length < 30_000 ? ['SELECT first(n), last(twice) FROM t'] : [];
    for (const sql of ['SELECT sum(n) FROM t USING SAMPLE 10% (bernoulli, 3)', ...ends])
      expect([sql, await rowsOf(sql, table)]).toEqual([sql, await rowsOf(sql, oneFile)]);
  }));

it('neither rounds nor overflows a DECIMAL for the sake of rows that a version lacks', () =>
  inSession(async (session) => {
    const [short, long] = ['1.1234567890123456789012345', '1.123456789012345678901234567891'];
    const merged = await writePart(
      session,
      `SELECT unnest(['${short}', '1234567890123.5'])::DECIMAL(38, 25) AS v`,
      1,
    );
    const later = await writePart(session, `SELECT '${long}'::DECIMAL(38, 30) AS v`, 1);
    const { columns, ranges } = tableOfParts([{ name: 'v', type: 'DECIMAL' }], [merged, later]);
    const table = { columns, ranges: [...sliceRanges(ranges, 0, 1), ranges[1]] };
    for (const filter of ['true', 'v > 1', 'v + 1 <> 7'])
      expect(await session.rows(`SELECT v::VARCHAR FROM ${scan(table)} WHERE ${filter}`)).toEqual([
        [`${short}00000`],
        [long],
      ]);
  }));

it('writes only a new column, beside the rows that it belongs to', () =>
  forLayouts(8, async (session, table, numbers) => {
    const steps = [
      { derive: { name: 'next', expression: 'n + 1' } },
      { fillMissing: { column: 'twice', strategy: 'MEAN', groupBy: ['file_row_number'] } },
      { rename: { column: 'n', as: 'm' } },
    ];
    const input = { ...table, origins: asTheyAre(namesOf(COLUMNS)) };
    const { table: output } = await runSteps(session, stepsOn(input, steps), { counts: true });
    for (const path of pathsOf(output).filter((one) => !pathsOf(table).includes(one)))
      expect(namesOf(describeFile(path).fields)).toEqual(['twice', 'next']);
    const right = `SELECT count(*) FILTER (m = i AND next = i + 1 AND twice = 2 * i) FROM ${scan(output, { positionAs: 'i' })}`;
    expect(await session.rows(right)).toEqual([[BigInt(numbers.length)]]);
  }));

it('gives a new column the row groups of its range, however uneven, so that the files can be stitched', () =>
  inSession(async (session) => {
    const rowGroups = [5000, 1, 70_000, 2048, 333];
    const values = COLUMNS.map(({ name }) => `${VALUES[name]} AS ${name}`);
    const groups = [];
    let total = 0;
    for (const rows of rowGroups)
      groups.push([await writePart(session, `SELECT ${values} FROM range(${total}, ${(total += rows)})`, 4)]);
    const [base, whole] = [session.newPath('parquet'), session.newPath('parquet')];
    await stitchFiles(groups, base);
    expect(describeFile(base).rowGroups).toEqual(rowGroups);

    const table = {
      ...tableOfParts(COLUMNS, [{ path: base, rowCount: total }]),
      origins: asTheyAre(namesOf(COLUMNS)),
    };
    const steps = [
      { derive: { name: 'né', expression: "if(n % 2 = 0, 'even', NULL)" } },
      { rename: { column: 'n', as: 'm' } },
    ];
    const [{ files }] = (await runSteps(session, stepsOn(table, steps), { counts: true })).table.ranges;
    expect(files.map(({ path }) => describeFile(path).rowGroups)).toEqual([rowGroups, rowGroups]);
    await stitchFiles([files], whole);
    expect(
      await session.rows(`SELECT count(*) FILTER (m = i AND list = [i, NULL] AND file_row_number = 'r' || i
        AND ("né" IS NULL) = (i % 2 = 1)) FROM (SELECT *, row_number() OVER () - 1 AS i FROM '${whole}')`),
    ).toEqual([[BigInt(total)]]);
    await expect(stitchFiles([[files[0], groups[0][0]]], session.newPath('parquet'))).rejects.toThrow(
      /row groups/,
    );
  }, LIMITS));

it('fails a query that reads a column which was not fetched, and no other', () =>
  inSession(async (session) => {
    const { table } = await tableOf(session, [{ rowCount: 7, fileOfColumn: [0, 1, 1, 1], margin: 0 }]);
    const partial = {
      ...table,
      ranges: [{ rowCount: 7, files: table.ranges[0].files.slice(0, 1) }],
      unread: ['file_row_number', 'twice', 'list'],
    };
    expect(await session.rows(`SELECT sum(n), count(*) FROM ${scan(partial)}`)).toEqual([[21n, 7n]]);
    for (const value of ['count(twice)', 'count(*) FILTER (list IS NULL)'])
      await expect(session.rows(`SELECT ${value} FROM ${scan(partial)}`)).rejects.toThrow(/not fetched/);
  }));
