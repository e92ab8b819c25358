import { closeSync, openSync, readSync } from 'node:fs';
import { open } from 'node:fs/promises';

/** A multiple of four, so that a block holds whole UTF-16 and UTF-32 units. */
export const BLOCK_BYTES = 2 ** 20;

/** The bytes from `start` up to `end`. Each block is overwritten by the next. */
export async function* readBlocks(path: string, start: number, end: number): AsyncGenerator<Buffer> {
  const handle = await open(path);
  try {
    const block = Buffer.allocUnsafe(Math.max(0, Math.min(BLOCK_BYTES, end - start)));
    for (let position = start; position < end;) {
      const { bytesRead } = await handle.read(block, 0, Math.min(block.length, end - position), position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield block.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

/** The whole file, for decoders that pull their input. Each block is overwritten by the next. */
export function* readBlocksSync(path: string, blockBytes: number): Generator<Buffer, undefined> {
  const descriptor = openSync(path, 'r');
  try {
    const block = Buffer.allocUnsafe(blockBytes);
    for (let length; (length = readSync(descriptor, block)) > 0;) yield block.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

/** Up to one block of bytes; fewer where the file ends. */
export async function readBytes(path: string, start: number, length: number): Promise<Buffer> {
  for await (const block of readBlocks(path, start, start + length)) return block;
  return Buffer.alloc(0);
}
