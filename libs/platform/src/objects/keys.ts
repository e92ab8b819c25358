import { AssayError } from '#contract';

/** The folder store keeps unfinished writes here, so no key may start with it. */
export const INCOMING = '.incoming';

const MAX_KEY_BYTES = 1024;
const MAX_SEGMENT_BYTES = 255;

function isPlainName(segment: string): boolean {
  return !/^\.{0,2}$|[\\\p{Cc}\p{Cs}]/u.test(segment) && Buffer.byteLength(segment) <= MAX_SEGMENT_BYTES;
}

/** Both stores take the same keys, so that objects can be copied from one to the other. */
export function checkKey(key: string): void {
  const segments = key.split('/');
  const isReserved = segments[0].toLowerCase() === INCOMING;
  if (isReserved || !segments.every(isPlainName) || Buffer.byteLength(key) > MAX_KEY_BYTES) {
    throw new AssayError(
      'INVALID_REQUEST',
      `${JSON.stringify(key.slice(0, 200))} is not a valid object key. Use plain names of up to ${MAX_SEGMENT_BYTES} bytes, joined by "/".`,
    );
  }
}

export function checkPrefix(prefix: string): void {
  if (!prefix.endsWith('/')) {
    throw new AssayError('INVALID_REQUEST', `The object prefix ${JSON.stringify(prefix)} must end with "/".`);
  }
  checkKey(prefix.slice(0, -1));
}
