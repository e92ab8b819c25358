import { AssayError } from '#contract';

const LOST_DATABASE_CODES =
  /^(ECONN|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENOTFOUND|EAI_AGAIN|P10\d\d|P2024|P2028|P2037|57P0)/;
const LOST_DATABASE_MESSAGES =
  /Connection terminated|timeout exceeded when trying to connect|reach database server|closed the connection|not queryable|57P0\d|database system is/i;

/** The error that a user may see for any failure. The details of an unexpected one go only to the log. */
export function explainFailure(error: unknown): AssayError {
  if (error instanceof AssayError) return error;
  const { code = '', message = '' } = (error ?? {}) as { code?: unknown; message?: unknown };
  if (code === 'ENOSPC' || code === 'EDQUOT') {
    return new AssayError('UNAVAILABLE', 'The server’s disk is full.', { cause: error });
  }
  if (LOST_DATABASE_CODES.test(String(code)) || LOST_DATABASE_MESSAGES.test(String(message))) {
    return new AssayError(
      'UNAVAILABLE',
      'The database or object store cannot be reached. Try again shortly.',
      {
        cause: error,
      },
    );
  }
  return new AssayError('INTERNAL', 'An unexpected error. The server’s log has the details.', {
    cause: error,
  });
}
