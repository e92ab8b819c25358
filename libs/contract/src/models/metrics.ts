import { z } from 'zod';
import { Count, named } from '../common/schema.js';
import { Cell } from '../datasets/table.js';
import type { Task } from './task.js';

/** A field of `Metrics` that is one number. */
export type MetricField = {
  [Key in keyof Metrics]: Metrics[Key] extends number | null ? Key : never;
}[keyof Metrics];

interface MetricDescriptor {
  field: MetricField;
  task: Task;
  better: 'lower' | 'higher';
}

/** The metrics that models can be chosen and compared by. */
const METRICS = {
  RMSE: { field: 'rmse', task: 'REGRESSION', better: 'lower' },
  MAE: { field: 'mae', task: 'REGRESSION', better: 'lower' },
  R2: { field: 'r2', task: 'REGRESSION', better: 'higher' },
  ACCURACY: { field: 'accuracy', task: 'CLASSIFICATION', better: 'higher' },
  PRECISION: { field: 'precision', task: 'CLASSIFICATION', better: 'higher' },
  RECALL: { field: 'recall', task: 'CLASSIFICATION', better: 'higher' },
  F1: { field: 'f1', task: 'CLASSIFICATION', better: 'higher' },
  LOG_LOSS: { field: 'logLoss', task: 'CLASSIFICATION', better: 'lower' },
  AREA_UNDER_ROC: { field: 'areaUnderRoc', task: 'CLASSIFICATION', better: 'higher' },
  AREA_UNDER_PR: { field: 'areaUnderPr', task: 'CLASSIFICATION', better: 'higher' },
  AVERAGE_PRECISION: { field: 'averagePrecision', task: 'CLASSIFICATION', better: 'higher' },
} as const satisfies Record<string, MetricDescriptor>;

export type ChoiceMetric = keyof typeof METRICS;
export const ChoiceMetric = named('ChoiceMetric', z.enum(Object.keys(METRICS) as ChoiceMetric[]));

export const isLowerBetter = (metric: ChoiceMetric): boolean => METRICS[metric].better === 'lower';

export const appliesTo = (metric: ChoiceMetric, task: Task): boolean => METRICS[metric].task === task;

/** The metric's value among a model's metrics. Null where it is undefined for the rows. */
export const metricValue = (metrics: Metrics, metric: ChoiceMetric): number | null =>
  metrics[METRICS[metric].field];

const scalar = (description: string): z.ZodNullable<z.ZodNumber> =>
  z.number().nullable().describe(description);

export const ResidualPoint = named(
  'ResidualPoint',
  z.object({ actual: z.number(), predicted: z.number(), residual: z.number() }),
);
export type ResidualPoint = z.infer<typeof ResidualPoint>;

export const Residuals = named(
  'Residuals',
  z.object({
    mean: z.number(),
    stddev: z.number().nullable(),
    min: z.number(),
    q1: z.number(),
    median: z.number(),
    q3: z.number(),
    max: z.number(),
    sample: z.array(ResidualPoint).describe('Up to 200 rows, evenly spaced in file order.'),
  }),
  'Actual minus predicted values.',
);
export type Residuals = z.infer<typeof Residuals>;

export const RocPoint = named(
  'RocPoint',
  z.object({ threshold: z.number().nullable(), falsePositiveRate: z.number(), truePositiveRate: z.number() }),
  'Rows at or above the threshold count as positive. The first point has no threshold.',
);
export type RocPoint = z.infer<typeof RocPoint>;

export const PrPoint = named(
  'PrPoint',
  z.object({ threshold: z.number().nullable(), recall: z.number(), precision: z.number() }),
  'Rows at or above the threshold count as positive. The first point has no threshold.',
);
export type PrPoint = z.infer<typeof PrPoint>;

export const ClassMetrics = named(
  'ClassMetrics',
  z.object({ label: Cell, rowCount: Count, precision: z.number(), recall: z.number(), f1: z.number() }),
);
export type ClassMetrics = z.infer<typeof ClassMetrics>;

export const Metrics = named(
  'Metrics',
  z.object({
    rowCount: Count,
    rmse: scalar('Root mean squared error.'),
    mae: scalar('Mean absolute error.'),
    r2: scalar('Null when the target does not vary.'),
    residuals: Residuals.nullable(),
    accuracy: scalar('The fraction of rows predicted correctly.'),
    precision: scalar('Of the last label for two classes; else the mean over classes.'),
    recall: scalar('Of the last label for two classes; else the mean over classes.'),
    f1: scalar('Of the last label for two classes; else the mean over classes.'),
    logLoss: scalar('Mean negative natural log of the probability of the true class.'),
    areaUnderRoc: scalar('For more than two classes, the mean of each against the rest.'),
    areaUnderPr: scalar('By trapezoids, from recall 0 at the first precision.'),
    averagePrecision: scalar('The step-wise area under the precision-recall curve.'),
    meanSquaredDistance: scalar('From a row to its centre (KMEANS), or to its projection (PCA).'),
    outlierShare: scalar('The fraction of rows that an outlier detector flags.'),
    confusionMatrix: z
      .array(z.array(Count))
      .nullable()
      .describe('A row per actual class and a column per predicted class, in the order of the labels.'),
    classes: z.array(ClassMetrics).nullable(),
    rocCurve: z.array(RocPoint).nullable().describe('Up to 200 points. Two classes only.'),
    prCurve: z.array(PrPoint).nullable().describe('Up to 200 points. Two classes only.'),
  }),
  'How well a model does on some rows. Metrics that do not apply are null.',
);
export type Metrics = z.infer<typeof Metrics>;

export const ModelMetrics = named(
  'ModelMetrics',
  z.object({
    train: Metrics,
    test: Metrics.nullable().describe('Null when testFraction is 0.'),
    crossValidation: Metrics.nullable().describe('The mean of each metric over the folds.'),
    crossValidationStddev: Metrics.nullable().describe('Its sample standard deviation over the folds.'),
  }),
);
export type ModelMetrics = z.infer<typeof ModelMetrics>;
