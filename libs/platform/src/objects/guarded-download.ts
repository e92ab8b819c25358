import { finished, Readable } from 'node:stream';
import { storeFailure, timedOut } from './failures.js';

/**
 * Passes an object's bytes on, and fails with a store error if they stop early or stall.
 * The clock runs only while the reader waits for bytes: a slow reader is not a stall.
 */
export function guardedDownload(body: Readable, timeoutMs: number): Readable {
  let timer: NodeJS.Timeout | undefined;
  const download = new Readable({
    read(): void {
      clearTimeout(timer);
      timer = setTimeout(() => download.destroy(storeFailure(timedOut(timeoutMs))), timeoutMs);
      body.resume();
    },
    destroy(error, done): void {
      clearTimeout(timer);
      body.destroy();
      done(error);
    },
  });
  // A failure before the reader attaches must not crash the process. The stream keeps it for the reader.
  download.on('error', () => {});
  body.pause().on('data', (chunk: Buffer) => {
    clearTimeout(timer);
    if (!download.push(chunk)) body.pause();
  });
  finished(body, (error) => {
    clearTimeout(timer);
    if (error) download.destroy(storeFailure(error));
    else download.push(null);
  });
  return download;
}
