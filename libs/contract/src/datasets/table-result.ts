import { z } from 'zod';
import { OutliersResult } from './outliers.js';
import { Count, named } from '../common/schema.js';
import { Cell, Column, Row } from './table.js';

export const LearnedValue = named(
  'LearnedValue',
  z.object({
    column: z.string(),
    group: Row.nullable().describe('The group that it is for, if not for all rows.'),
    value: Cell,
  }),
);
export type LearnedValue = z.infer<typeof LearnedValue>;

export const StepReport = named(
  'StepReport',
  z.object({
    kind: z.string(),
    learned: z.array(LearnedValue).describe('Up to 1,000 for each column.'),
    droppedRowCount: Count.nullable().describe('Null for a kind of step that never drops rows.'),
    outliers: OutliersResult.nullable(),
    droppedColumns: z.array(z.string()),
    unfitValueCount: Count.nullable().describe('Values that could not be converted, bucketed or decoded.'),
  }),
);
export type StepReport = z.infer<typeof StepReport>;

export const TableResult = named(
  'TableResult',
  z.object({
    columns: z.array(Column),
    rows: z.array(Row),
    rowCount: Count,
    steps: z.array(StepReport).describe('What each step of a transform did.'),
  }),
  'The first 1,000 rows of a job’s output. All of them are in the output dataset.',
);
export type TableResult = z.infer<typeof TableResult>;
