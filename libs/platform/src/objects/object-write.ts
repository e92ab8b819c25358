import { createReadStream } from 'node:fs';
import { finished, type Readable } from 'node:stream';
import { withinTime } from './failures.js';
import { untilAborted } from './until-aborted.js';

/** One object on its way into a store. Nothing shows under its key before `commit`. */
export interface ObjectWrite {
  append(chunk: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** Called once no other call is in flight. */
  discard(): Promise<void>;
}

/** After this long the caller gets its error, and the clean-up goes on without it. */
const CLEAN_UP_WAIT_MS = 1500;

/** Copies a source into a write, all or nothing. The source is never destroyed here. */
export async function writeStream(write: ObjectWrite, source: Readable): Promise<number> {
  const sourceFailure = new AbortController();
  finished(source, { writable: false }, (error) => {
    if (error) sourceFailure.abort(error);
  });
  const chunks = source.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array | string>;
  let inFlight = Promise.resolve();
  let size = 0;
  try {
    for await (const chunk of chunks) {
      const bytes = typeof chunk === 'string' ? Buffer.from(chunk, source.readableEncoding ?? 'utf8') : chunk;
      inFlight = write.append(bytes);
      await untilAborted(inFlight, sourceFailure.signal);
      size += bytes.length;
    }
    await write.commit();
    return size;
  } catch (error) {
    const cleanUp = Promise.allSettled([inFlight]).then(() => write.discard());
    // What a failing store keeps is left to discardAbandonedWrites.
    await withinTime(CLEAN_UP_WAIT_MS, cleanUp).catch(() => {});
    throw error;
  }
}

/** An abort that comes while the last bytes are being committed stops the wait, not the commit. */
export async function writeFromFile(write: ObjectWrite, path: string, signal?: AbortSignal): Promise<number> {
  signal?.throwIfAborted();
  const source = createReadStream(path, { highWaterMark: 1 << 20 });
  const cancel = (): void => void source.destroy(signal?.reason as Error);
  signal?.addEventListener('abort', cancel);
  try {
    return await writeStream(
      {
        append: (chunk) => write.append(chunk),
        commit: () => untilAborted(write.commit(), signal),
        discard: () => write.discard(),
      },
      source,
    );
  } finally {
    signal?.removeEventListener('abort', cancel);
    source.destroy();
  }
}
