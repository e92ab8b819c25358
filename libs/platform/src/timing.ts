import { AssayError } from '#contract';

/** Gives up on a dependency that neither responds nor fails. */
export async function withinDeadline<T>(work: Promise<T>, milliseconds: number, what: string): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_resolve, reject) => {
    const fail = (): void =>
      reject(new AssayError('UNAVAILABLE', `${what} does not respond. Try again shortly.`));
    timer = setTimeout(fail, milliseconds);
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs a task now, and again after each pause, never two at once. Returns a function that stops it. */
export function repeat(
  task: () => Promise<unknown>,
  pauseMs: number,
  onError: (error: unknown) => void,
): () => Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const run = async (): Promise<void> => {
    await task().catch(onError);
    timer = setTimeout(() => void (running = run()), pauseMs);
  };
  let running = run();
  return async () => {
    await running;
    clearTimeout(timer);
  };
}
