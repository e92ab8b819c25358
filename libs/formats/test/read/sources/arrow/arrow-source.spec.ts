import { writeFileSync } from 'node:fs';
import { readFiles } from '#formats';
import { failure, fixture } from '../../../support/files.js';
import { readTable } from '../../../support/read-table.js';
import { inSession } from '../../../support/session.js';

// test/fixtures/reading/arrow/make.py writes these with pyarrow, pandas and Polars.
const bytesOf = (name) => fixture(`arrow/${name}`);

it('keeps every value of every type', async () => {
  const { names, types, rows, file } = await readTable(bytesOf('types.arrow'));
  expect(names.map((name, at) => [name, types[at], rows[0][at]])).toEqual([
    ['i8', 'INTEGER', -128],
    ['i64', 'INTEGER', '9223372036854775807'],
    ['u64', 'DECIMAL', '18446744073709551615'],
    ['f16', 'FLOAT', 1.5],
    ['f64', 'FLOAT', 0.1],
    ['flag', 'BOOLEAN', true],
    ['text', 'STRING', 'é😀'],
    ['view', 'STRING', 'more than twelve bytes'],
    ['kind', 'STRING', 'red'],
    ['d32', 'DECIMAL', -1.25],
    ['d128', 'DECIMAL', '-12345678901234567890.123456789'],
    ['d256', 'STRING', `${'1'.repeat(45)}.5`],
    ['day', 'DATE', '1969-12-31'],
    ['day64', 'DATE', '2024-02-29'],
    ['time_s', 'TIME', '01:02:03'],
    ['time_ns', 'TIME', '01:02:03.000004'],
    ['at_s', 'TIMESTAMP', '0001-01-01T00:00:00'],
    ['tokyo', 'TIMESTAMP', '2024-02-29T08:30:00.25'],
    ['new_york', 'TIMESTAMP', '2024-02-29T08:30:00.25'],
    ['took', 'FLOAT', 1.5],
    ['bytes', 'STRING', 'ff00'],
    ['list', 'LIST', [1, null, '9007199254740993']],
    ['pair', 'LIST', ['a', 'b']],
    ['point.x', 'FLOAT', 1.5],
    ['point.wait.for', 'INTEGER', 90],
    ['items', 'STRING', '[{"n":1}]'],
    ['map', 'STRING', '{"k":2}'],
    ['runs', 'STRING', 'r'],
    ['nothing', 'STRING', null],
  ]);
  expect(rows[1]).toEqual(names.map(() => null));
  expect(file.format).toBe('ARROW');
});

it.each(['lz4.feather', 'zstd.arrow', 'lz4.arrows', 'polars.arrow'])(
  'reads the batches of %s in order',
  async (name) => {
    const { rows, warnings } = await readTable(bytesOf(name));
    expect(rows).toEqual(Array.from({ length: 5000 }, (_, n) => [n % 100, n % 7 === 0 ? null : `w${n % 3}`]));
    expect(warnings).toEqual([]);
  },
);

it('follows a stream’s dictionary as it grows and is replaced', async () => {
  expect((await readTable(bytesOf('dictionaries.arrows'))).rows.flat()).toEqual(['a', 'a', 'b', 'c']);
});

it.each(['lz4.arrows', 'zstd.arrow'])('refuses %s wherever it is cut', async (name) => {
  const bytes = bytesOf(name);
  for (const length of [12, 500, bytes.length >> 1, bytes.length - 8])
    await expect(readTable(bytes.subarray(0, length))).rejects.toMatchObject(
      failure('UNREADABLE_FILE', /Arrow.*truncated/),
    );
});

it.each([
  ['lz4.feather', '04224d18'],
  ['zstd.arrow', '28b52ffd'],
])('refuses a damaged buffer in %s', async (name, magic) => {
  const bytes = bytesOf(name);
  const start = bytes.lastIndexOf(magic, undefined, 'hex');
  await expect(readTable(bytes.fill(0xff, start + 11, start + 30))).rejects.toMatchObject({
    code: 'UNREADABLE_FILE',
  });
});

it('refuses a schema that claims a billion columns', async () => {
  const bytes = bytesOf('types.arrow');
  // The footer's count of fields, which is 28.
  const footer = bytes.length - 10 - bytes.readInt32LE(bytes.length - 10);
  bytes.writeInt32LE(2 ** 30, bytes.indexOf('1c000000', footer + 64, 'hex'));
  await expect(readTable(bytes)).rejects.toMatchObject(failure('UNREADABLE_FILE', /damaged/));
});

it('refuses a list whose offset reaches past its values', async () => {
  const bytes = bytesOf('types.arrow');
  // The offsets of the column "list": 0, 3 and 3.
  bytes.writeInt32LE(
    2 ** 30,
    bytes.lastIndexOf('000000000300000003000000', bytes.indexOf('0100000000002000', 0, 'hex'), 'hex') + 4,
  );
  await expect(readTable(bytes)).rejects.toMatchObject(failure('UNREADABLE_FILE', /damaged/));
});

it.each([
  ['EMPTY_FILE', /no rows/, 'no-rows.arrow', {}],
  ['UNSUPPORTED_FILE', /union in column "u"/, 'union.arrow', {}],
  ['TOO_LARGE', /UNPACKED/, 'zeros.arrow', { unpackedBytes: 2 ** 20 }],
  ['TOO_LARGE', /COLUMNS/, 'types.arrow', { columns: 5 }],
])('fails with %s %s', (code, pattern, name, limits) =>
  expect(readTable(bytesOf(name), {}, { limits })).rejects.toMatchObject(failure(code, pattern)),
);

it('refuses a buffer that claims more than the memory, before allocating it', async () => {
  const bytes = bytesOf('zeros.arrow');
  bytes.writeBigInt64LE(2n ** 36n, bytes.indexOf('28b52ffd', 0, 'hex') - 8);
  const reading = inSession((session) => {
    const path = session.newPath('upload');
    writeFileSync(path, bytes);
    const limits = { unpackedBytes: Infinity, columns: 10, lineBytes: 100 };
    return readFiles(session, { files: [{ name: null, path }], options: {}, limits }, () => undefined);
  });
  await expect(reading).rejects.toMatchObject(failure('TOO_LARGE', /ASSAY_COMPUTE_MEMORY_MB/));
});
