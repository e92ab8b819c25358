import { gunzipSync, gzipSync } from 'node:zlib';
import { failure, fixture } from '../../support/files.js';
import { readTable } from '../../support/read-table.js';
import { zipOf } from '../../support/zip.js';

// test/fixtures/reading/unpack/make.py writes these with the usual tools.
const bytesOf = (name) => fixture(`unpack/${name}`);
const TAR = gunzipSync(bytesOf('gnu.tar.gz'));

describe.each([
  ['bz2', 'BZIP2'],
  ['xz', 'XZ'],
  ['zst', 'ZSTD'],
])('%s', (ending, compression) => {
  const numbers = bytesOf(`numbers.${ending}`);

  it('is read, in one stream or in several', async () => {
    expect((await readTable(numbers)).rows.flat()).toEqual(Array.from({ length: 500 }, (_, n) => n + 1));
    for (const name of ['table.csv', 'streams'])
      expect(await readTable(bytesOf(`${name}.${ending}`))).toMatchObject({
        rows: [[1, 2]],
        file: { compression },
      });
  });

  it('is refused wherever it is cut', async () => {
    const twice = Buffer.concat([numbers, numbers]);
    for (const length of [
      20,
      numbers.length >> 1,
      numbers.length - 1,
      numbers.length + 2,
      twice.length - 4,
    ]) {
      await expect(readTable(twice.subarray(0, length))).rejects.toMatchObject(
        failure('UNREADABLE_FILE', /truncated/),
      );
    }
  });

  it('is refused with a changed bit, or with text after it', async () => {
    const changed = [0.3, 0.6, 0.9].map((share) => {
      const bytes = Buffer.from(numbers);
      bytes[Math.floor(share * bytes.length)] ^= 4;
      return bytes;
    });
    for (const bytes of [...changed, Buffer.concat([numbers, Buffer.from('501\n502\n')])])
      await expect(readTable(bytes)).rejects.toMatchObject(failure('UNREADABLE_FILE', /damaged/));
  });

  it('stops at the limit, in a bomb of 30 GB', async () => {
    const bomb = Buffer.concat(Array(100).fill(bytesOf(`zeros.${ending}`)));
    await expect(readTable(bomb, {}, { limits: { unpackedBytes: 2 ** 20 } })).rejects.toMatchObject(
      failure('TOO_LARGE', /UNPACKED/),
    );
  });
});

it('reads zstd with skippable frames, and xz with padding', async () => {
  const padded = Buffer.concat([bytesOf('streams.xz'), Buffer.alloc(8192)]);
  for (const bytes of [bytesOf('skippable.zst'), padded])
    expect((await readTable(bytes)).rows).toEqual([[1, 2]]);
});

describe('tar', () => {
  it.each([
    ['TAR', TAR],
    ['GZIP', bytesOf('gnu.tar.gz')],
    ['BZIP2', bytesOf('pax.tar.bz2')],
    ['ZIP', zipOf({ 'all.tgz': bytesOf('gnu.tar.gz') })],
  ])('gives its files in name order, with long names and hard links: %s', async (compression, bytes) => {
    const { rows, reading, warnings } = await readTable(bytes);
    expect(rows.flat()).toEqual([1, 2, 1, 3]);
    expect(reading.files[3]).toMatchObject({ compression, name: expect.stringMatching(/d\/x{120}\/é.csv$/) });
    expect(warnings).toEqual([failure('FILE_SKIPPED', /README/)]);
  });

  it.each(['v7.tar.xz', 'ustar.tar.zst', 'table.tar.gz'])('reads %s', async (name) => {
    expect((await readTable(bytesOf(name))).rows).toEqual([[1, 2]]);
  });

  it('is refused when cut, even between two files', async () => {
    const end = TAR.findLastIndex((byte) => byte !== 0);
    for (let length = 512; length < end + 512; length += 256)
      await expect(readTable(TAR.subarray(0, length))).rejects.toMatchObject(
        failure('UNREADABLE_FILE', /tar.*truncated/),
      );
  });

  it('counts its content once against the limit', async () => {
    const tar = gunzipSync(bytesOf('table.tar.gz'));
    const read = (bytes, unpackedBytes) => readTable(bytes, {}, { limits: { unpackedBytes } });
    expect((await read(gzipSync(tar), tar.length)).rows).toEqual([[1, 2]]);
    await expect(read(gzipSync(tar), tar.length - 1)).rejects.toMatchObject({ code: 'TOO_LARGE' });
    await expect(read(tar, 7)).rejects.toMatchObject({ code: 'TOO_LARGE' });
  });
});
