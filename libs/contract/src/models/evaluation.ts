import { z } from 'zod';
import { Metrics } from './metrics.js';
import { Ref } from '../common/names.js';
import { Count, Id, named, Warning } from '../common/schema.js';
import { Cell } from '../datasets/table.js';
import { Task } from './task.js';

export const EvaluatedRows = named('EvaluatedRows', z.enum(['ALL', 'HELD_OUT']));
export type EvaluatedRows = z.infer<typeof EvaluatedRows>;

export const EvaluateSpec = named(
  'EvaluateSpec',
  z.strictObject({
    models: z.array(Ref).min(1).max(10).describe('The others are compared with the first.'),
    dataset: Ref,
    target: z.string().optional().describe('The column of true values. By default, the models’ own.'),
    rows: EvaluatedRows.default('ALL').describe(
      'HELD_OUT takes the rows that every model held out of the dataset that they were trained on.',
    ),
    confidence: z.number().min(0.5).max(0.9999).default(0.95).describe('The level of each interval.'),
  }),
);
export type EvaluateSpec = z.infer<typeof EvaluateSpec>;

export const ComparedMetric = named(
  'ComparedMetric',
  z.enum(['RMSE', 'MAE', 'R2', 'ACCURACY', 'LOG_LOSS', 'AREA_UNDER_ROC', 'AREA_UNDER_PR']),
);
export type ComparedMetric = z.infer<typeof ComparedMetric>;

export const Verdict = named('Verdict', z.enum(['BETTER', 'WORSE', 'NO_CLEAR_DIFFERENCE']));
export type Verdict = z.infer<typeof Verdict>;

export const MetricDifference = named(
  'MetricDifference',
  z.object({
    metric: ComparedMetric,
    difference: z.number().nullable().describe('This model’s metric minus the first model’s.'),
    lower: z.number().nullable().describe('Null when the rows are too few for an interval.'),
    upper: z.number().nullable(),
    verdict: Verdict.describe(
      'This model against the first. The difference is clear when the interval excludes 0.',
    ),
  }),
  'A difference between two models on the same rows, with its paired confidence interval.',
);
export type MetricDifference = z.infer<typeof MetricDifference>;

export const ModelEvaluation = named(
  'ModelEvaluation',
  z.object({
    modelId: Id,
    metrics: Metrics,
    differences: z.array(MetricDifference).describe('Empty for the first model.'),
  }),
);
export type ModelEvaluation = z.infer<typeof ModelEvaluation>;

export const EvaluateResult = named(
  'EvaluateResult',
  z.object({
    task: Task,
    target: z.string(),
    labels: z.array(Cell).nullable().describe('The models’ classes, in the order of every per-class metric.'),
    rowCount: Count.describe('The rows that every model was scored on.'),
    droppedRowCount: Count.describe('Rows left out because their target is missing.'),
    unknownLabelRowCount: Count.describe('Rows left out because none of the models knows their class.'),
    confidence: z.number(),
    models: z.array(ModelEvaluation).describe('In the order of the spec.'),
    warnings: z.array(Warning),
  }),
);
export type EvaluateResult = z.infer<typeof EvaluateResult>;
