import { CommanderError } from 'commander';
import { AssayError, JobFailedError } from '#client';
import { printable } from './output/text.js';

const EXIT = { failed: 1, usage: 2, unavailable: 3 };

export const EXIT_CODES_HELP = `
Exit codes:
  0  done; for a job, it succeeded
  1  refused, failed or cancelled
  2  the command line is wrong, or a file that it names
  3  the service is unreachable or busy, so the same command may work later
  130, 143  stopped by SIGINT or SIGTERM, which also cancels the job`;

/** A mistake in the command line, or in a file that it names. */
export class UsageError extends Error {}

/** A workflow that has ended without success. */
export class WorkflowFailedError extends AssayError {}

/** Prints the error to standard error, and returns the exit code. */
export function reportFailure(error: unknown, asJson: boolean): number {
  // Commander has already printed its message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.usage;
  const { message } = error as Error;
  const code = error instanceof AssayError ? error.code : error instanceof UsageError ? 'USAGE' : 'FAILED';
  const suffix = error instanceof AssayError ? ` [${code}]` : '';
  console.error(
    asJson
      ? JSON.stringify({ error: { code, message } })
      : `Assay: ${message.split('\n').map(printable).join('\n')}${suffix}`,
  );
  if (error instanceof UsageError) return EXIT.usage;
  // A failed job or workflow is final, even if its error code is a retryable one.
  if (error instanceof JobFailedError || error instanceof WorkflowFailedError) return EXIT.failed;
  const isRetryable = error instanceof AssayError && (error.isRetryable || code === 'QUOTA_EXCEEDED');
  return isRetryable ? EXIT.unavailable : EXIT.failed;
}
