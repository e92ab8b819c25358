import { open } from 'node:fs/promises';
import {
  CONTINUATION,
  describeMessage,
  MAGIC,
  messageOffsets,
  PREFIX_BYTES,
  schemaMessageOf,
  MESSAGE_TYPE,
} from '../../../arrow-ipc/framing.js';
import { checkSchema, longestArray } from '../../../arrow-ipc/check-metadata.js';

const OBJECT_BYTES = 32;

export interface Message {
  type: number;
  bytes: Buffer;
}

/** Yields the schema and then the other messages of an IPC file or stream. `checkSize` is called before each is read. */
export async function* readMessages(
  path: string,
  checkSize: (bytes: number) => void,
): AsyncGenerator<Message> {
  const handle = await open(path);
  try {
    const { size } = await handle.stat();
    const read = async (start: number, length: number): Promise<Buffer> => {
      if (start < 0 || length < 0 || start + length > size) throw new RangeError('cut short');
      checkSize(length);
      // Not from Node's pool, since Arrow's arrays must be aligned.
      return (await handle.read(Buffer.allocUnsafeSlow(length), 0, length, start)).buffer;
    };
    const messageAt = async (offset: number): Promise<Message | undefined> => {
      const prefix = await read(offset, PREFIX_BYTES);
      // Before Arrow 0.15 a message had only its length before it.
      const prefixBytes = prefix.readInt32LE(0) === CONTINUATION ? PREFIX_BYTES : 4;
      const length = prefix.readInt32LE(prefixBytes - 4);
      if (length === 0) return undefined;
      const metadata = await read(offset + prefixBytes, length);
      const { type, bodyBytes } = describeMessage(metadata);
      // The library makes an object of each value of a dictionary. Any other value takes at least a bit.
      if (type === MESSAGE_TYPE.schema) checkSchema(metadata);
      else checkSize(longestArray(metadata) * (type === MESSAGE_TYPE.dictionary ? OBJECT_BYTES : 1 / 8));
      return { type, bytes: await read(offset, prefixBytes + length + bodyBytes) };
    };

    if ((await read(0, MAGIC.length)).equals(MAGIC)) {
      const tail = await read(size - MAGIC.length - 4, MAGIC.length + 4);
      if (!tail.subarray(4).equals(MAGIC)) throw new RangeError('cut short');
      const footer = await read(size - tail.length - tail.readInt32LE(0), tail.readInt32LE(0));
      yield { type: MESSAGE_TYPE.schema, bytes: schemaMessageOf(footer) };
      for (const offset of messageOffsets(footer)) {
        const message = await messageAt(offset);
        if (!message) throw new RangeError('no message at a block');
        yield message;
      }
      return;
    }
    // A stream without its end marker cannot be told from one that was cut between two batches.
    let offset = 0;
    for (let message; (message = await messageAt(offset)); offset += message.bytes.length) yield message;
    if (offset + PREFIX_BYTES < size) throw new RangeError('data after the end of the stream');
  } finally {
    await handle.close();
  }
}
