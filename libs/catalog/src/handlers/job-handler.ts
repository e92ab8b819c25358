import type {
  LocalPart,
  LocalTable,
  OriginalFiles,
  TableOutput,
  TaskInput,
  TaskName,
  TaskOutput,
} from '#compute';
import type { Dataset, Model, PieceResult, SpecKey, SpecOf, Warning } from '#contract';
import type { StoredRange, StoredTable } from '#manifest';
import type { Settings } from '#platform';
import type { NewDataset } from '../datasets/versions.service.js';
import type { InputFiles } from '../inputs/input-files.js';
import type { ResolvedInputs } from '../inputs/resolved-inputs.js';
import type { TableSource } from '../inputs/step-work.js';
import type { NewModel, StoredReport } from '../models/models.service.js';
import type { JobOutput } from './job-output.js';

/** Checks and runs one kind of job. */
export interface JobHandler<Key extends SpecKey = SpecKey, Piece = unknown> {
  key: Key;
  /** At submission, once the inputs are known to exist: refuses what their schemas already show to be wrong. */
  check?(spec: SpecOf<Key>, context: CheckContext): Promise<unknown> | void;
  /** On a worker. It stores files, but publishes nothing itself. */
  run(spec: SpecOf<Key>, context: JobContext): Promise<JobOutput>;
  /** As a child job: does one of the pieces that the task of `run` submitted. */
  runPiece?(spec: SpecOf<Key>, piece: Piece, context: JobContext): Promise<PieceResult>;
}

/** Runs a task in a compute process, on the job's engine. */
export type Compute = <Name extends TaskName>(
  task: Name,
  input: TaskInput<Name>,
) => Promise<TaskOutput<Name>>;

export interface CheckContext {
  inputs: ResolvedInputs;
  /** The input tables with no rows. It refuses a column type that the job's engine lacks. */
  schemas: TableSource;
  compute: Compute;
}

export interface JobContext {
  settings: Settings;
  inputs: ResolvedInputs;
  files: InputFiles;
  outputs: OutputStore;
  compute: Compute;
  /** The local path of a model's file. */
  modelPath(model: Model): Promise<string>;
  /** The newest version of a name as it is now, not at submission. */
  newestVersion(name: string): Promise<EarlierVersion | undefined>;
  /** Fetches the uploads behind a dataset's rows. */
  originalFiles(dataset: Dataset): Promise<OriginalFiles[]>;
  versionToBeat(model: Model): Promise<Model | undefined>;
}

/** Moves a task's files to the object store. Outputs get the names that the kind's descriptor finds in the spec. */
export interface OutputStore {
  storeParts(parts: readonly LocalPart[]): Promise<StoredRange[]>;
  /** Stores the files that are new. `input` is the table whose files the task was allowed to share. */
  storeChanges(table: LocalTable, input?: StoredTable): Promise<StoredTable>;
  storeDataset(table: LocalTable, warnings: Warning[], input?: StoredTable): Promise<NewDataset>;
  storeModel(path: string, report: StoredReport, trainedOn: Dataset): Promise<NewModel>;
  /** The whole output of a job that makes one table. */
  storeTable(output: TableOutput, input?: StoredTable): Promise<JobOutput>;
}

export interface EarlierVersion {
  dataset: Dataset;
  table: StoredTable;
}
