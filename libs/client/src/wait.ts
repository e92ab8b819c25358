import { AssayError } from './errors.js';

export interface WaitOptions<T> {
  /** Called with the job or workflow about twice a second, and at its end. */
  onUpdate?: (state: T) => void;
  /** Stops waiting. The job or workflow keeps running. */
  signal?: AbortSignal;
  /** How long the service may be unavailable, as in a restart, before the wait fails. By default 300. */
  outageTimeoutSeconds?: number;
  /** @deprecated The same as `outageTimeoutSeconds`. */
  patienceSeconds?: number;
}

const LONG_POLL_SECONDS = 50;
const UPDATE_SECONDS = 0.5;
const RETRY_MS = 1000;

/** Polls until a job or a workflow has ended. */
export async function pollUntilEnded<T extends { endedAt: string | null }>(
  poll: (waitSeconds: number) => Promise<T>,
  { onUpdate, signal, patienceSeconds, outageTimeoutSeconds = patienceSeconds ?? 300 }: WaitOptions<T>,
): Promise<T> {
  let failingSince: number | undefined;
  for (;;) {
    signal?.throwIfAborted();
    try {
      const state = await poll(onUpdate ? UPDATE_SECONDS : LONG_POLL_SECONDS);
      failingSince = undefined;
      onUpdate?.(state);
      if (state.endedAt !== null) return state;
    } catch (error) {
      failingSince ??= Date.now();
      if (
        !(error instanceof AssayError && error.isRetryable) ||
        Date.now() - failingSince >= outageTimeoutSeconds * 1000
      )
        throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}
