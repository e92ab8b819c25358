import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '#platform';

export const LEASE_LOST = new Error('The job was cancelled, or another attempt holds it.');

// Also how soon a cancel is noticed, and how fresh the reported progress is.
const RENEW_EVERY_MS = 400;

/** Renews an attempt's lease until the returned function is called, and aborts the attempt if it has lost its job. */
export function keepLease(
  renew: () => Promise<boolean>,
  control: AbortController,
  logger: Logger,
): () => void {
  let isReleased = false;
  void (async () => {
    for (await sleep(RENEW_EVERY_MS); !isReleased; await sleep(RENEW_EVERY_MS)) {
      try {
        if (!(await renew()) && !isReleased) control.abort(LEASE_LOST);
      } catch (err) {
        // The work goes on: publishing checks for itself that the attempt still has the job.
        logger.warn({ err }, 'Could not renew a lease');
      }
    }
  })();
  return () => (isReleased = true);
}
