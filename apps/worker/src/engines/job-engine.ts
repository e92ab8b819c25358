import type { TableFetcher, WorkFolder } from '#catalog';
import type { TaskInput, TaskName, TaskOutput } from '#compute';
import type { StoredFile } from '#manifest';
import type { TaskControls } from '#platform';

/** Where one attempt's tables are read, computed and written. */
export interface JobEngine extends TableFetcher {
  readonly folder: WorkFolder;
  /** Whether it can write objects that even a successful job does not publish. */
  readonly leavesObjects: boolean;
  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    controls: Omit<TaskControls, 'signal'>,
  ): Promise<TaskOutput<Name>>;
  /** Takes a task's Parquet files into the object store. */
  storeFiles(paths: string[]): Promise<StoredFile[]>;
  close(): Promise<void>;
}
