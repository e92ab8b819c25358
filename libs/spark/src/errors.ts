import { type ServiceError, status } from '@grpc/grpc-js';
import { AssayError, type ErrorCode } from '#contract';

const MAX_REASON_LENGTH = 1500;
const OUTAGES = [status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.CANCELLED];
const AUTH_FAILURES = [status.UNAUTHENTICATED, status.PERMISSION_DENIED];
/** The server has restarted, or dropped the session or the work. */
const LOST_SESSION = /^\[INVALID_(HANDLE|CURSOR)/;

/** Error codes by SQLSTATE prefix. A missing file or data source (42K0) is not an error in the SQL. */
const CODES: [state: RegExp, code: ErrorCode][] = [
  [/^42703/, 'UNKNOWN_COLUMN'],
  [/^(42(?!K0[23]|501)|0A|07|54)/, 'INVALID_SQL'],
  [/^(2[12]|P0001)/, 'INVALID_VALUE'],
];

/** Whether the network or the server was unavailable, as opposed to the work having failed. */
export const isNetworkError = ({ code, details }: ServiceError): boolean =>
  OUTAGES.includes(code) || details.startsWith('Received RST_STREAM');

/** No message includes the cluster's address, which only the operator should see. */
export function explainFailure(cause: ServiceError): AssayError {
  const { code, details } = cause;
  if (isNetworkError(cause) || LOST_SESSION.test(details))
    return new AssayError(
      'SPARK_UNAVAILABLE',
      'The Spark cluster cannot be reached, or stopped responding.',
      {
        cause,
      },
    );
  if (AUTH_FAILURES.includes(code))
    return new AssayError(
      'SPARK_FAILED',
      'Spark refused Assay’s token. The operator sets it in ASSAY_SPARK_URL.',
      { cause },
    );
  if (/^\[(?:USER_RAISED_EXCEPTION)\]/.test(details))
    return new AssayError('INVALID_VALUE', details.replace(/^\S+ | SQLSTATE: P0001$/g, ''), { cause });

  const state = /SQLSTATE: (\w{5})/.exec(details)?.[1] ?? '';
  // The plan or the stack that follows is of no use to a user.
  const reason = details
    .replace(/ ?SQLSTATE: \w{5}(; line \d+ pos \d+| \(line \d+, pos \d+\))?[^]*/, '$1')
    .replace(/\n\s+at [^]*/, '')
    .trim()
    .slice(0, MAX_REASON_LENGTH);
  const known = CODES.find(([pattern]) => pattern.test(state))?.[1];
  return new AssayError(known ?? 'SPARK_FAILED', known ? reason : `Spark failed: ${reason}`, { cause });
}
