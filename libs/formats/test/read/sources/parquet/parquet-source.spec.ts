import { readFileSync } from 'node:fs';
import { openParquet } from '../../../../src/read/sources/parquet/parquet-source.js';
import { readSource } from '../../../support/read-source.js';
import { readTable } from '../../../support/read-table.js';

const bytesOf = (name) => readFileSync(`test/fixtures/reading/parquet/${name}.parquet`);
const read = (name, settings) => readSource(openParquet, bytesOf(name), settings);

describe('Parquet from pyarrow', () => {
  it.each(['snappy', 'gzip', 'zstd', 'lz4', 'brotli'])('reads %s with a dictionary', async (codec) => {
    const { rows } = await read(codec);
    expect(rows).toEqual(Array.from({ length: 100 }, (_, n) => [n, n % 2 ? 'é' : 'a']));
  });

  it('keeps every value of the plain types', async () => {
    const { names, types, rows, codes } = await read('types');
    expect(names.map((name, at) => [name, types[at], rows[0][at]])).toEqual([
      ['i8', 'INTEGER', -128],
      ['u32', 'INTEGER', 2 ** 32 - 1],
      ['u64', 'INTEGER', '9223372036854775807'],
      ['big', 'DECIMAL', '18446744073709551615'],
      ['f32', 'FLOAT', 0.1],
      ['money', 'DECIMAL', -1.5],
      ['code', 'STRING', '007'],
      ['day', 'DATE', '2024-02-29'],
      ['clock', 'TIME', '00:00:01.5'],
      ['zoned', 'TIMESTAMP', '2023-11-14T22:13:20.123456'],
      ['nothing', 'INTEGER', null],
      ['id', 'STRING', '00000000-0000-0000-0000-000000000001'],
      ['pair', 'INTEGER[]', [1, 2]],
    ]);
    expect(rows[1]).toEqual([...Array(12).fill(null), [3, null]]);
    expect(codes).toEqual([]);
  });

  it('names just the columns that lose nanoseconds', async () => {
    const lostIn = ({ warnings }) => warnings.flatMap(({ message }) => message.match(/(?<=")\w+(?=")/g));
    expect(lostIn(await read('nanoseconds'))).toEqual(['plain', 'zoned']);
    const int96 = await read('int96');
    expect(lostIn(int96)).toEqual(['fine', 'many']);
    expect(int96.codes).toEqual(['PRECISION_LOST']);
    expect(int96.rows.map((row) => row.slice(0, 3))).toEqual([
      ['2023-11-14T22:13:20.123456', '2023-11-14T22:13:20.123456', '1500-01-01T00:00:00'],
      [null, null, '9999-12-31T23:59:59'],
    ]);
  });

  it('keeps every digit of decimals wider than 38', async () => {
    expect(await read('wide-decimals')).toMatchObject({
      types: ['STRING', 'DECIMAL', 'DECIMAL[]'],
      rows: [
        ['1234567890123456789012345678901234567890.12345', 12.25, [1.5, null]],
        ['-0.5', -1.5, null],
        [null, null, []],
      ],
      codes: ['NUMBERS_AS_TEXT'],
    });
    await expect(read('deep-wide-decimals')).rejects.toMatchObject({ code: 'UNSUPPORTED_FILE' });
  });

  it('flattens structs, and keeps what is deeper as JSON', async () => {
    expect(await read('nested')).toMatchObject({
      names: ['user.name', 'user.Name', 'user.home.zip', 'user.tags', 'items', 'map'],
      rows: [
        ['Ann', 'A', '01234', ['x'], '[{"n":1}]', '{"k":1}'],
        [null, null, null, null, '[]', null],
      ],
      codes: ['NESTED_AS_JSON'],
    });
  });

  it('gives names as the file has them', async () => {
    const { names, rows, lines } = await read('names');
    expect(names).toEqual(['a', 'A', 'a', '', 'file_row_number', 'filename', 'c1', 'x"; --', '__proto__']);
    expect(rows[0]).toEqual([10, 11, 12, 13, 14, 15, 16, 17, 18]);
    expect(lines).toEqual([1, 2]);
  });

  it.each([
    [
      'pandas-labels',
      ['a', 'key'],
      [
        [1, 'x'],
        [2, 'y'],
      ],
    ],
    [
      'pandas-range',
      ['a', 'year'],
      [
        [1, 2000],
        [2, 2005],
      ],
    ],
    ['pandas-plain', ['a'], [[1], [2]]],
  ])('keeps an index that is data: %s', async (name, names, rows) => {
    expect(await read(name)).toMatchObject({ names, rows });
  });

  it.each([
    ['that is truncated', (bytes) => bytes.subarray(0, -20)],
    ['with a damaged footer', (bytes) => bytes.fill(255, bytes.length - 200, bytes.length - 8)],
    ['with a damaged page', (bytes) => bytes.fill(255, 30, 90)],
  ])('refuses a file %s, and names no path', async (_, damage) => {
    await expect(readSource(openParquet, damage(bytesOf('gzip')))).rejects.toMatchObject({
      code: 'UNREADABLE_FILE',
      message: expect.stringMatching(/^The file "sent" [^/]*$/),
    });
  });

  it('refuses no rows, and too many columns once flattened', async () => {
    await expect(readTable(bytesOf('no-rows'))).rejects.toMatchObject({ code: 'EMPTY_FILE' });
    await expect(read('nested', { limits: { columns: 5 } })).rejects.toMatchObject({ code: 'TOO_LARGE' });
  });
});
