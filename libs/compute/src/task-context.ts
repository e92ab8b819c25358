import type { ChildJobs } from '#contract';
import type { Progress, Session } from '#tables';

export interface TaskContext {
  workDir: string;
  memoryBytes: number;
  threads: number;
  onProgress: Progress;
  childJobs?: ChildJobs;
  /** Runs work in a DuckDB that can read these files and no others. */
  withSession<T>(inputs: readonly string[], work: (session: Session) => Promise<T>): Promise<T>;
}
