import { AssayError } from '#contract';
import { ObjectNotFoundError } from './object-store.js';

export const READINESS_TIMEOUT_MS = 2000;

const FULL = ['ENOSPC', 'EDQUOT', 'QuotaExceeded', 'XMinioStorageFull', 'InsufficientCapacity'];
const REFUSED = ['EACCES', 'EPERM', 'EROFS', 'AccessDenied', 'InvalidAccessKeyId', 'SignatureDoesNotMatch'];

/** Whether this is a system or S3 error with one of the codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | null | undefined)?.code ?? '');
}

export function timedOut(milliseconds: number): Error {
  return Object.assign(new Error(`No progress for ${milliseconds} ms`), { code: 'ETIMEDOUT' });
}

function describe(cause: unknown): string {
  if (hasCode(cause, ...FULL))
    return 'is full. Delete what you no longer need, or ask the operator for more space.';
  if (hasCode(cause, ...REFUSED))
    return 'refused access. Ask the operator to check its credentials and permissions.';
  if (hasCode(cause, 'ETIMEDOUT')) return 'did not respond in time. Try again shortly.';
  return 'is not available. Try again shortly.';
}

/** The cause may name hosts and paths, so it stays out of the message. */
export function storeFailure(cause: unknown, subject = 'The object store'): Error {
  if (cause instanceof AssayError || cause instanceof ObjectNotFoundError) return cause;
  return new AssayError('UNAVAILABLE', `${subject} ${describe(cause)}`, { cause });
}

/** Times out a store operation, and reports any failure as the store's. */
export async function withinTime<T>(milliseconds: number, operation: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(timedOut(milliseconds)), milliseconds);
  });
  try {
    return await Promise.race([operation, deadline]);
  } catch (error) {
    throw storeFailure(error);
  } finally {
    clearTimeout(timer);
  }
}
