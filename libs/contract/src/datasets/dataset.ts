import { z } from 'zod';
import { Name } from '../common/names.js';
import { pageOf } from '../common/page.js';
import { Reading } from './reading.js';
import { Count, Id, named, Timestamp, Warning } from '../common/schema.js';
import { AggregateStep, Expression, SortKey, Steps } from './steps.js';
import { Column, Row } from './table.js';

export const Dataset = named(
  'Dataset',
  z.object({
    id: Id,
    name: z.string().nullable().describe('Null for a job’s output that was not given one.'),
    version: z.int().nullable(),
    rowCount: Count,
    columns: z.array(Column),
    warnings: z.array(Warning),
    reading: Reading.nullable().describe('Null unless it was read from files.'),
    uploadIds: z.array(Id).describe('The uploads that its rows were read from.'),
    jobId: Id.describe('The job that made it.'),
    inputIds: z.array(Id).describe('The uploads, datasets and models that it was made from.'),
    createdAt: Timestamp,
  }),
  'An immutable table.',
);
export type Dataset = z.infer<typeof Dataset>;
export const DatasetPage = pageOf('DatasetPage', Dataset);

export const NameFilter = z.strictObject({
  name: Name.optional().describe('Only the versions of this name.'),
});
export type NameFilter = z.infer<typeof NameFilter>;

export const DatasetFilter = NameFilter.extend({
  input: Id.optional().describe('Only those that were made from this dataset, model or upload.'),
});
export type DatasetFilter = z.infer<typeof DatasetFilter>;

const RowLimit = z.coerce.number().int().min(1).max(10_000);

export const CursorQuery = z.strictObject({
  limit: RowLimit.default(100),
  after: z.string().optional().describe('The `next` of the page before.'),
});
export type CursorQuery = z.infer<typeof CursorQuery>;

export const RowsQuery = CursorQuery.extend({
  columns: z.array(z.string()).min(1).optional().describe('By default, all.'),
  filter: Expression.optional(),
  sort: z.array(SortKey).max(20).optional().describe('By default, stored order, which also breaks ties.'),
});
export type RowsQuery = z.infer<typeof RowsQuery>;

export const AggregateQuery = z.strictObject({
  ...AggregateStep.shape,
  filter: Expression.optional().describe('Which rows count.'),
  sort: z.array(SortKey).max(20).optional().describe('By the result’s columns. By default, by the keys.'),
  limit: RowLimit.default(1000),
});
export type AggregateQuery = z.infer<typeof AggregateQuery>;

export const PreviewQuery = z.strictObject({ steps: Steps, limit: RowLimit.default(100) });
export type PreviewQuery = z.infer<typeof PreviewQuery>;

export const RowPage = named(
  'RowPage',
  z.object({ columns: z.array(Column), rows: z.array(Row), next: z.string().nullable() }),
);
export type RowPage = z.infer<typeof RowPage>;

export const ExportQuery = z.strictObject({
  format: z.enum(['csv', 'jsonl', 'parquet', 'xlsx', 'arrow']).default('csv'),
  formulaSafe: z
    .stringbool()
    .default(true)
    .describe('In CSV, puts an apostrophe before text that a spreadsheet would run as a formula.'),
});
export type ExportQuery = z.infer<typeof ExportQuery>;
