import { readFileSync } from 'node:fs';
import * as sheetjs from '@e965/xlsx';
import { tableFromIPC } from '@uwdata/flechette';
import { exportFile } from '#formats';
import { failure } from '../support/files.js';
import { readTable } from '../support/read-table.js';
import { allRows, inSession, tableOf } from '../support/session.js';
import { zipOf } from '../support/zip.js';

const TEXTS = ['=1+1', '007', 'NA', '', ' <a> & "b"\t\r\n_x0041_\x01😀 '];
/** Each column's type and its values, as SQL. */
const COLUMNS = {
  n: ['INTEGER', 'BIGINT', ['1', '-999999999999999']],
  id: ['INTEGER', 'BIGINT', ['1', '9007199254740993', '-9223372036854775808']],
  x: ['FLOAT', 'DOUBLE', ['0.30000000000000004', '1.7976931348623157e308', '5e-324', 'NaN', '-inf']],
  price: ['DECIMAL', 'DECIMAL(20, 8)', ['1.5', '-0.00000001']],
  wide: ['DECIMAL', 'DECIMAL(38, 18)', ['-12345.123456789012345678', '1']],
  ok: ['BOOLEAN', 'BOOLEAN', ['true', 'false']],
  '=text': ['STRING', 'VARCHAR', TEXTS],
  2024: ['STRING', 'VARCHAR', ['12', '13']],
  day: ['DATE', 'DATE', ['2024-02-29', '1900-03-01', '9999-12-31']],
  old: ['DATE', 'DATE', ['1899-12-31', '2024-02-29']],
  time: ['TIME', 'TIME', ['12:00:00', '00:00:00', '23:59:59.999']],
  at: ['TIMESTAMP', 'TIMESTAMP', ['2024-02-29 06:00:00', '1969-12-31 23:59:59.999', '2024-03-01']],
  fine: ['TIMESTAMP', 'TIMESTAMP', ['2024-02-29 06:00:00.000001']],
  ids: ['INTEGER[]', 'BIGINT[]', ['[9007199254740993, NULL]', '[]']],
  tags: ['STRING[]', 'VARCHAR[]', [`['a"b', 'null', NULL]`]],
  xs: ['FLOAT[]', 'DOUBLE[]', ['[0.30000000000000004, NaN]']],
  sums: ['DECIMAL[]', 'DECIMAL(38, 2)[]', ['[123456789012345678901234.25]']],
  days: ['DATE[]', 'DATE[]', ['[2024-02-29]']],
  none: ['DATE', 'DATE', []],
};

// The last rows have no value at all.
const SELECT = `SELECT ${Object.entries(COLUMNS)
  .map(
    ([name, [, type, values]]) =>
      `CAST(CAST([${values.map((value) => `$$${value}$$`)}] AS VARCHAR[])[row] AS ${type}) AS "${name}"`,
  )
  .join(', ')} FROM range(1, 8) AS rows(row)`;
const TYPES = Object.fromEntries(Object.entries(COLUMNS).map(([name, [type]]) => [name, type]));

const exported = (format, select = SELECT, types = TYPES) =>
  inSession(async (session) => {
    const table = await tableOf(session, select, types);
    const bytes = readFileSync(await exportFile(session, { table, format }));
    const rows = (await allRows(session, table)).map((row) => table.columns.map(({ name }) => row[name]));
    return {
      bytes,
      stored: { names: Object.keys(types), types: table.columns.map(({ type }) => type), rows },
    };
  });

describe.each(['xlsx', 'arrow'])('%s', (format) => {
  it('is uploaded again unchanged', async () => {
    const { bytes, stored } = await exported(format);
    const { names, types, rows, warnings } = await readTable(bytes);
    expect({ names, types, rows, warnings }).toEqual({ ...stored, warnings: [] });
  });

  it('keeps many rows in order', async () => {
    const select = `SELECT range AS n, repeat('x', 900) || range AS text FROM range(7000)`;
    const { bytes, stored } = await exported(format, select, { n: 'INTEGER', text: 'STRING' });
    expect(JSON.stringify((await readTable(bytes)).rows) === JSON.stringify(stored.rows)).toBe(true);
  });
});

describe('a workbook, as SheetJS reads it', () => {
  const sheetOf = (bytes) => sheetjs.read(bytes).Sheets.Data;

  it('has numbers and dates where they are exact, and else text', async () => {
    const sheet = sheetOf((await exported('xlsx')).bytes);
    const [first, ...others] = sheetjs.utils.sheet_to_json(sheet, { raw: true, UTC: true });
    expect(first).toMatchObject({
      n: 1,
      id: '1',
      x: 0.30000000000000004,
      price: 1.5,
      wide: '-12345.123456789012345678',
      ok: true,
      2024: '12',
      day: 45_351,
      old: '1899-12-31',
      time: 0.5,
      at: 45_351.25,
      fine: '2024-02-29 06:00:00.000001',
      ids: '[9007199254740993,null]',
    });
    expect(others[0].id).toBe('9007199254740993');
    expect([first, ...others].slice(0, 3).map((row) => row['=text'])).toEqual(TEXTS.slice(0, 3));
    expect(Object.values(sheet).filter((cell) => cell.f)).toEqual([]);
  });

  it('has a header even without rows', async () => {
    const { bytes } = await exported('xlsx', 'SELECT 1 AS n WHERE false', { n: 'INTEGER' });
    expect(sheetjs.utils.sheet_to_json(sheetOf(bytes), { header: 1 })).toEqual([['n']]);
  });
});

it('infers the types of an exported workbook again once its sheet has changed', async () => {
  const { bytes } = await exported('xlsx', 'SELECT 41 AS n', { n: 'INTEGER' });
  const { FullPaths, FileIndex } = sheetjs.CFB.read(bytes, { type: 'buffer' });
  const parts = FullPaths.map((path, at) => [path.replace('Root Entry/', ''), FileIndex[at].content])
    .filter(([name]) => /\.(xml|rels)$/.test(name))
    .map(([name, content]) => [name, Buffer.from(content).toString().replace('<v>41<', '<v>41.5<')]);
  expect((await readTable(zipOf(Object.fromEntries(parts)))).rows).toEqual([[41.5]]);
});

it.each([
  [/1048576 rows/, 'SELECT true AS a FROM range(1048576)', 'BOOLEAN'],
  [/"a".*32767 characters/, `SELECT repeat('x', 32768) AS a`, 'STRING'],
  [/"a".*32767 characters/, `SELECT repeat('😀', 16384) AS a`, 'STRING'],
])('refuses what a sheet cannot hold: %s', (pattern, select, type) =>
  expect(
    inSession(async (session) =>
      exportFile(session, { table: await tableOf(session, select, { a: type }), format: 'xlsx' }),
    ),
  ).rejects.toMatchObject(failure('TOO_LARGE', pattern)),
);

it('gives an Arrow file a footer that lists its typed batches', async () => {
  const select = `SELECT range AS n, DATE '2024-02-29' AS day, repeat('x', 1000) AS text FROM range(10000)`;
  const { bytes } = await exported('arrow', select, { n: 'INTEGER', day: 'DATE', text: 'STRING' });
  const table = tableFromIPC(new Uint8Array(bytes));
  expect([table.numRows, table.at(9999).n, table.at(9999).day]).toEqual([
    10_000,
    9999,
    Date.UTC(2024, 1, 29),
  ]);
  expect(table.getChild('n').data.length).toBeGreaterThan(1);
});
