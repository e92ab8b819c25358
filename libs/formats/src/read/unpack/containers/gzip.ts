import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { orDamaged } from '../../common/archive-errors.js';
import type { CompressionFormat } from '../../common/format.js';
import { readBlocks } from '../../common/read-bytes.js';

const CHUNK_BYTES = 2 ** 20;

export const gzip: CompressionFormat = {
  kind: 'COMPRESSION',
  name: 'GZIP',
  matches: ({ text }) => text.startsWith('\x1f\x8b'),
  decompress: (file) => orDamaged(file, 'a gzip file', allMembers(file.path)),
};

async function* allMembers(path: string): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // An error in any stream reaches the reader through the last one.
  yield* pipeline(createReadStream(path, { highWaterMark: CHUNK_BYTES }), gunzip, () => undefined);
  // zlib treats a zero byte after a member as padding, and would silently drop whatever follows.
  for await (const rest of readBlocks(path, gunzip.bytesWritten, Infinity)) {
    if (rest.some((byte) => byte !== 0)) throw new Error('data after padding');
  }
}
