const MAGIC = 0x184d2204;
const FLAG = { dictionaryId: 1, contentChecksum: 4, contentSize: 8, blockChecksums: 16 };
const IS_STORED = 2 ** 31;
const MIN_MATCH = 4;
/** Below this, a loop is quicker than a call to copy. */
const SHORT_COPY = 32;

/**
 * Decodes LZ4 frames into exactly `length` bytes, or throws. The decoders on npm allocate whatever the input asks for,
 * or do not check its bounds.
 */
export function decodeLz4Frames(bytes: Uint8Array, length: number): Uint8Array {
  const input = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const output = new Uint8Array(length);
  let [at, written] = [0, 0];
  while (at < input.length && written < length) {
    if (input.readUInt32LE(at) !== MAGIC) throw new RangeError('not an LZ4 frame');
    const flags = input[at + 4];
    at += 7 + (flags & FLAG.contentSize ? 8 : 0) + (flags & FLAG.dictionaryId ? 4 : 0);
    for (let header; (header = input.readUInt32LE(at)) !== 0;) {
      const block = input.subarray(at + 4, at + 4 + (header % IS_STORED));
      if (header >= IS_STORED) output.set(block, written);
      written = header >= IS_STORED ? written + block.length : decodeBlock(block, output, written);
      at += 4 + block.length + (flags & FLAG.blockChecksums ? 4 : 0);
    }
    at += flags & FLAG.contentChecksum ? 8 : 4;
  }
  if (written !== length) throw new RangeError('wrong LZ4 length');
  return output;
}

/** A block is runs of literal bytes, each followed by a copy of earlier output. Returns the new end of the output. */
function decodeBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let [at, end] = [0, start];
  const extended = (nibble: number): number => {
    let count = nibble;
    for (let byte = nibble === 15 ? 255 : 0; byte === 255; count += byte) byte = block[at++];
    return count;
  };
  for (;;) {
    const token = block[at++];
    const literals = extended(token >> 4);
    if (!(at + literals <= block.length && end + literals <= output.length))
      throw new RangeError('bad LZ4 literals');
    if (literals < SHORT_COPY)
      for (let index = 0; index < literals; index++) output[end + index] = block[at + index];
    else output.set(block.subarray(at, at + literals), end);
    end += literals;
    if ((at += literals) === block.length) return end;
    const distance = block[at++] | (block[at++] << 8);
    const stop = end + extended(token & 15) + MIN_MATCH;
    if (!(distance > 0 && distance <= end && stop <= output.length)) throw new RangeError('bad LZ4 match');
    for (; end < stop; end++) output[end] = output[end - distance];
  }
}
