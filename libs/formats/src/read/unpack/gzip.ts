import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { readBlocks } from '../common/read-bytes.js';
import { damagedError, isSystemError, type NamedPath } from './archive-errors.js';

const CHUNK_BYTES = 2 ** 20;

/** The content of all the members of a gzip file. */
export async function* gunzippedBytes(file: NamedPath): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  try {
    // An error in any stream reaches the reader through the last one.
    yield* pipeline(createReadStream(file.path, { highWaterMark: CHUNK_BYTES }), gunzip, () => undefined);
    // zlib treats a zero byte after a member as padding, and would silently drop whatever follows.
    for await (const rest of readBlocks(file.path, gunzip.bytesWritten, Infinity)) {
      if (rest.some((byte) => byte !== 0)) throw new Error('data after padding');
    }
  } catch (error) {
    throw isSystemError(error) ? error : damagedError(file, 'a gzip file', error);
  }
}
