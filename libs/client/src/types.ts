// Types from the contract, which also defines the GraphQL schema and the OpenAPI document. Nothing is loaded at run time.
import type { z } from 'zod';
import type * as contract from '#contract';

export type {
  ApiKey,
  Cell,
  Column,
  ColumnType,
  Dataset,
  DatasetStorage,
  Dependants,
  ErrorCode,
  Job,
  JobKind,
  JobStatus,
  Model,
  Page,
  Predictions,
  Profile,
  Project,
  RejectedRow,
  Row,
  RowPage,
  Schedule,
  TableResult,
  Webhook,
  Workflow,
} from '#contract';

/** What a client sends: a field that has a default may be left out. */
export type JobSpec = z.input<typeof contract.JobSpec>;
export type ReadOptions = z.input<typeof contract.ReadOptions>;
export type NewSchedule = z.input<typeof contract.NewSchedule>;
export type ScheduleChange = z.input<typeof contract.ScheduleChange>;
export type NewApiKey = z.input<typeof contract.NewApiKey>;
export type ProjectChange = z.input<typeof contract.ProjectChange>;
export type AggregateQuery = Omit<z.input<typeof contract.AggregateQuery>, 'limit'> & { limit?: number };
export type RowsQuery = Omit<z.input<typeof contract.RowsQuery>, 'limit'> & { limit?: number };
export type ExportQuery = Partial<contract.ExportQuery>;

export type ResultOf<Key extends keyof JobSpec> = contract.ResultOf<Key>;

/** A job that has succeeded, with the result of its kind. */
export type SucceededJob<Key extends keyof JobSpec> = Omit<contract.Job, 'result'> & {
  result: ResultOf<Key>;
};
