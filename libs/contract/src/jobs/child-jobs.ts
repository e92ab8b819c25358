/** What doing a piece gave: JSON, and files in the task's work folder. */
export interface PieceResult<Value = unknown> {
  value: Value;
  paths: string[];
}

/**
 * Lets other workers do pieces of a task. The task still goes through its pieces in order, and does each
 * that no other worker has taken, so its result and its errors do not depend on who helped.
 */
export interface ChildJobs {
  /** Says what the task will need, as JSON. It replaces the last offer, but keeps what was done of the same pieces. */
  submit(pieces: readonly unknown[]): void;
  /** Another worker's result for this place in the offer, or nothing if the task must do the piece itself, as for place -1. */
  collect<Value>(place: number, whileWaiting?: () => void): Promise<PieceResult<Value> | undefined>;
}

export const NO_CHILD_JOBS: ChildJobs = {
  submit: () => undefined,
  collect: () => Promise.resolve(undefined),
};
