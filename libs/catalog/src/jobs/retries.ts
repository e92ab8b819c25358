import type { AssayError, ErrorCode } from '#contract';

const MAX_BACKOFF_SECONDS = 60;
// Work that crashes its compute process or hits a bug is likely to do so again.
const MAX_FAULTS = 3;
const OUTAGES: ErrorCode[] = ['UNAVAILABLE', 'SPARK_UNAVAILABLE', 'WORKER_LOST'];

export interface RetryState {
  failures: number;
  /** Those of the failures that no outage explains. */
  faults: number;
}

/** A job's retry state with this error counted, and the backoff before its next attempt, if it gets one. */
export function afterFailure(
  earlier: RetryState,
  error: AssayError,
  maxAttempts: number,
): RetryState & { backoffSeconds?: number } {
  const isOutage = OUTAGES.includes(error.code);
  const [failures, faults] = [earlier.failures + 1, earlier.faults + Number(!isOutage)];
  if (!error.isRetryable || failures >= maxAttempts || faults >= MAX_FAULTS) return { failures, faults };
  return { failures, faults, backoffSeconds: Math.min(2 ** (failures - 1), MAX_BACKOFF_SECONDS) };
}
