import { CompressionType, setCompressionCodec, type Table, tableFromIPC } from '@uwdata/flechette';
import { MESSAGE_TYPE } from '../../../arrow-ipc/framing.js';
import { tooLargeForMemoryError, unpackedTooLargeError } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import { loadZstd, type ZstdDecoder } from '../../common/zstd-decoder.js';
import { decodeSchema } from './decode-schema.js';
import { decodeLz4Frames } from './lz4-frame.js';
import { readMessages } from './messages.js';

/** DuckDB needs the rest of the process's memory. */
const MEMORY_SHARE = 0.3;
const EXACT_VALUES = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

/** Yields a table with no rows, for the schema, and then the file's rows, a few record batches at a time. */
export async function* readRecordBatches({ file, session, limits }: FileContext): AsyncGenerator<Table> {
  const zstd = await loadZstd();
  const checkMemory = (bytes: number): void => {
    if (bytes > session.options.memoryBytes * MEMORY_SHARE)
      throw tooLargeForMemoryError(file, 'has an Arrow record batch that is', 'Write it in smaller batches');
  };
  let totalBytes = 0;
  const decode = (messages: readonly Buffer[]): Table => {
    let bytes = 0;
    const count = (length: number): number => {
      if ((totalBytes += length) > limits.unpackedBytes) throw unpackedTooLargeError(file, limits);
      checkMemory((bytes += length));
      return length;
    };
    setDecoder(CompressionType.LZ4_FRAME, (input, length) => decodeLz4Frames(input, count(length)));
    setDecoder(CompressionType.ZSTD, (input, length) => decodeZstd(zstd, input, count(length)));
    const table = tableFromIPC([...messages], EXACT_VALUES);
    // Nulls and runs take no bytes, however many rows they claim.
    totalBytes += Math.max(0, table.numRows * table.numCols - bytes);
    count(0);
    return table;
  };

  // The schema and the dictionaries are decoded again with each group, so a group has at least as many bytes of rows.
  const [preamble, group]: Buffer[][] = [[], []];
  const sizeOf = (messages: readonly Buffer[]): number =>
    messages.reduce((sum, { length }) => sum + length, 0);
  let dictionaries: Buffer[] = [];
  let rowBytes = 0;
  for await (const { type, bytes } of readMessages(file.path, checkMemory)) {
    if (preamble.length === 0) {
      if (type !== MESSAGE_TYPE.schema) throw new RangeError('no schema');
      preamble.push(bytes);
      yield decodeSchema(bytes);
      continue;
    }
    group.push(bytes);
    if (type === MESSAGE_TYPE.dictionary) dictionaries.push(bytes);
    else if ((rowBytes += bytes.length) >= sizeOf(preamble)) {
      yield decode([...preamble, ...group.splice(0)]);
      preamble.push(...dictionaries);
      checkMemory(sizeOf(preamble));
      [dictionaries, rowBytes] = [[], 0];
    }
  }
  if (rowBytes > 0) yield decode([...preamble, ...group]);
}

function setDecoder(
  type: Parameters<typeof setCompressionCodec>[0],
  decode: (input: Uint8Array, length: number) => Uint8Array,
): void {
  setCompressionCodec(type, { decode, encode: (bytes) => bytes });
}

function decodeZstd(decoder: ZstdDecoder, input: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  let written = 0;
  for (const chunk of decoder([input])) {
    output.set(chunk, written);
    written += chunk.length;
  }
  if (written !== length) throw new RangeError('wrong Zstandard length');
  return output;
}
