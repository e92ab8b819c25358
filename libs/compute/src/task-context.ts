import type { Sharing } from '#contract';
import type { Progress, Session } from '#tables';

export interface TaskContext {
  memoryBytes: number;
  onProgress: Progress;
  sharing?: Sharing;
  /** Runs work in a DuckDB that can read these files and no others. */
  withSession<T>(inputs: readonly string[], work: (session: Session) => Promise<T>): Promise<T>;
}
