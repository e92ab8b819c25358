/** The result of one piece of a task: JSON, and files in the task's work folder. */
export interface PieceResult<Value = unknown> {
  value: Value;
  paths: string[];
}

/**
 * Lets other workers do pieces of a task, as child jobs. The task still goes through its pieces in order, and does
 * each that no other worker has claimed, so its result and its errors are those of a single worker.
 */
export interface ChildJobs {
  /** Announces the task's pieces, as JSON. It replaces the last list, but keeps the results of pieces that are in both. */
  submit(pieces: readonly unknown[]): void;
  /** A child job's result for this index in the list, or nothing if the task must do the piece itself, as for -1. */
  collect<Value>(index: number, whileWaiting?: () => void): Promise<PieceResult<Value> | undefined>;
}

export const NO_CHILD_JOBS: ChildJobs = {
  submit: () => undefined,
  collect: () => Promise.resolve(undefined),
};
