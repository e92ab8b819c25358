import { AssayError } from '#contract';
import { theFile } from './errors.js';

export interface NamedPath {
  name: string | null;
  path: string;
}

/** An I/O error, which does not mean that the file is damaged. */
export const isSystemError = (error: unknown): boolean =>
  typeof error === 'object' && error !== null && 'syscall' in error;

export function damagedError(file: { name: string | null }, kind: string, cause?: unknown): AssayError {
  return new AssayError(
    'UNREADABLE_FILE',
    `${theFile(file)} is ${kind} that is truncated or damaged. Make or download it again, and send all of it.`,
    { cause },
  );
}

/** Reports a decoder's failure as damage to the file. */
export async function* orDamaged(
  file: { name: string | null },
  kind: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (error) {
    throw error instanceof AssayError || isSystemError(error) ? error : damagedError(file, kind, error);
  }
}

export function encryptedError(file: { name: string | null }): AssayError {
  return new AssayError(
    'UNREADABLE_FILE',
    `${theFile(file)} is an encrypted zip archive. Unpack it with its password, and send what is inside.`,
  );
}
