import { stat } from 'node:fs/promises';
import { orDamaged } from '../../common/archive-errors.js';
import type { CompressionFormat } from '../../common/format.js';
import { BLOCK_BYTES, readBlocksSync } from '../../common/read-bytes.js';

const BLOCK_SIZE_UNIT = 100_000;

export const bzip2: CompressionFormat = {
  kind: 'COMPRESSION',
  name: 'BZIP2',
  // eslint-disable-next-line no-control-regex
  matches: ({ text }) => /^BZh[1-9](1AY&SY|\x17rE8P\x90)/.test(text),
  decompress: (file) => orDamaged(file, 'a bzip2 (bz2) file', allStreams(file.path)),
};

/**
 * Drives the library's block decoder, since its stream decodes all that it is given at once: a megabyte of a bomb
 * is a terabyte. One block gives at most 46 MB.
 */
async function* allStreams(path: string): AsyncGenerator<Buffer> {
  const { default: decoder } = await import('unbzip2-stream/lib/bzip2.js');
  const { default: bitIterator } = await import('unbzip2-stream/lib/bit_iterator.js');
  const { size } = await stat(path);
  const input = readBlocksSync(path, BLOCK_BYTES);
  const filled: Buffer[] = [];
  let [output, length] = [Buffer.allocUnsafe(BLOCK_BYTES), 0];
  const write = (byte: number): void => {
    output[length++] = byte;
    if (length < BLOCK_BYTES) return;
    filled.push(output);
    [output, length] = [Buffer.allocUnsafe(BLOCK_BYTES), 0];
  };
  try {
    const bits = bitIterator(() => {
      const { value } = input.next();
      if (!value) throw new Error('cut short');
      return value;
    });
    const work = new Int32Array(9 * BLOCK_SIZE_UNIT);
    while (bits.bytesRead < size) {
      const blockSize = decoder.header(bits) * BLOCK_SIZE_UNIT;
      for (let checksum: number | null = 0; checksum !== null;) {
        checksum = decoder.decompress(bits, write, work, blockSize, checksum);
        yield* filled.splice(0);
      }
    }
    yield output.subarray(0, length);
  } finally {
    input.return(undefined);
  }
}
