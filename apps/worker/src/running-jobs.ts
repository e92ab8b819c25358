export const WORKER_STOPPING = new Error('The worker is stopping.');

/** The jobs that a worker is running, so that it can stop them all. */
export class RunningJobs {
  private readonly running = new Map<AbortController, Promise<void>>();
  private isStopping = false;

  /** The work must not fail. */
  async run(work: (control: AbortController) => Promise<void>): Promise<void> {
    if (this.isStopping) return;
    const control = new AbortController();
    const done = work(control);
    this.running.set(control, done);
    await done;
    this.running.delete(control);
  }

  /** Running jobs go back to the queue, for another worker or the next start. */
  async stop(): Promise<void> {
    this.isStopping = true;
    for (const control of this.running.keys()) control.abort(WORKER_STOPPING);
    await Promise.all(this.running.values());
  }
}
