import { posix } from 'node:path';
import { AssayError, quote, quoteAll } from '#contract';
import { theFile } from '../common/errors.js';

/** A test of a path in an archive against the `entries` option. A pattern without a slash applies in every folder. */
export async function compileEntryPattern(pattern: string): Promise<(path: string) => boolean> {
  const { default: picomatch } = await import('picomatch');
  const matches = picomatch(pattern, { dot: true, nocase: true, windows: false });
  // A name such as "sales (1).csv" is also taken literally.
  const isMatch = (text: string): boolean => text === pattern || matches(text);
  return pattern.includes('/') ? isMatch : (path) => isMatch(posix.basename(path));
}

export const noMatchError = (file: { name: string | null }, pattern: string, names: string[]): AssayError =>
  new AssayError(
    'INVALID_PARAMETER',
    `${theFile(file)} has no file that matches the option "entries", ${quote(pattern)}. It holds ${quoteAll(names, 20)}.`,
  );
