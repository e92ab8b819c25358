import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { ReadableStream } from 'node:stream/web';
import { AssayError } from '#contract';
import { type NamedPath, orDamaged } from '../../common/archive-errors.js';
import { theFile } from '../../common/errors.js';
import type { CompressionFormat } from '../../common/format.js';
import { readBlocks, readBytes } from '../../common/read-bytes.js';

// A stream is a header, blocks, an index of the blocks and a footer. Zeros may follow it.
const [HEADER_BYTES, FOOTER_BYTES] = [12, 12];
const PADDING_STEP_BYTES = 4096;
/** The decoder's codes for a dictionary that is too large, and for a check or filter that it lacks. */
const UNSUPPORTED_OPTIONS = /error code [246]$/;

export const xz: CompressionFormat = {
  kind: 'COMPRESSION',
  name: 'XZ',
  matches: ({ text }) => text.startsWith('\xfd7zXZ\0'),
  decompress: (file) => orDamaged(file, 'an xz file', allStreams(file)),
};

/** The decoder stops after one stream, so each is given to it separately. */
async function* allStreams(file: NamedPath): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  for (const { start, end } of await findStreams(file.path)) {
    try {
      yield* new XzReadableStream(ReadableStream.from(createReadStream(file.path, { start, end: end - 1 })));
    } catch (cause) {
      if (!UNSUPPORTED_OPTIONS.test(String(cause))) throw cause;
      const message = `${theFile(file)} is an xz file with a SHA-256 check, a special filter or a very large dictionary, which cannot be read. Pack it with one of xz’s presets, -0 to -9.`;
      throw new AssayError('UNSUPPORTED_FILE', message, { cause });
    }
  }
}

/** Only a stream's end tells its length, so they are found from the last to the first. */
async function findStreams(path: string): Promise<{ start: number; end: number }[]> {
  const streams: { start: number; end: number }[] = [];
  for (let start = (await stat(path)).size; start > 0;) {
    const end = await endBeforePadding(path, start);
    const footer = await readBytes(path, Math.max(0, end - FOOTER_BYTES), FOOTER_BYTES);
    if (footer.toString('latin1', 10) !== 'YZ') throw new Error('no stream footer');
    const indexStart = end - FOOTER_BYTES - (footer.readUInt32LE(4) + 1) * 4;
    if (indexStart < HEADER_BYTES) throw new Error('no index');
    start = indexStart - (await totalBlockBytes(path, indexStart, end)) - HEADER_BYTES;
    if (!(start >= 0)) throw new Error('wrong index');
    streams.push({ start, end });
  }
  return streams.reverse();
}

async function endBeforePadding(path: string, from: number): Promise<number> {
  for (let end = from; end > 0; end -= PADDING_STEP_BYTES) {
    const start = Math.max(0, end - PADDING_STEP_BYTES);
    const last = (await readBytes(path, start, end - start)).findLastIndex((byte) => byte !== 0);
    if (last >= 0) return start + last + 1;
  }
  return 0;
}

/** An index is a zero, a count, and each block's packed and unpacked size, as numbers of variable length. */
async function totalBlockBytes(path: string, indexStart: number, end: number): Promise<number> {
  let [total, value, weight] = [0, 0, 1];
  let numbersLeft: number | undefined;
  for await (const block of readBlocks(path, indexStart + 1, end)) {
    for (const byte of block) {
      value += (byte & 127) * weight;
      weight *= 128;
      if (byte >= 128) continue;
      if (numbersLeft === undefined) numbersLeft = 2 * value;
      else if (numbersLeft-- % 2 === 0) total += Math.ceil(value / 4) * 4;
      if (numbersLeft === 0) return total;
      [value, weight] = [0, 1];
    }
  }
  throw new Error('index cut short');
}
