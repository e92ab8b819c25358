import { z } from 'zod';
import { Count, named } from '../common/schema.js';
import { Cell } from '../datasets/table.js';

const figure = (description: string): z.ZodNullable<z.ZodNumber> =>
  z.number().nullable().describe(description);

export const ChoiceMetric = named(
  'ChoiceMetric',
  z.enum([
    'RMSE',
    'MAE',
    'R2',
    'ACCURACY',
    'PRECISION',
    'RECALL',
    'F1',
    'LOG_LOSS',
    'AREA_UNDER_ROC',
    'AREA_UNDER_PR',
    'AVERAGE_PRECISION',
  ]),
);
export type ChoiceMetric = z.infer<typeof ChoiceMetric>;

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
    rmse: figure('Root mean squared error.'),
    mae: figure('Mean absolute error.'),
    r2: figure('Null when the target does not vary.'),
    residuals: Residuals.nullable(),
    accuracy: figure('The share of rows predicted right.'),
    precision: figure('Of the last label for two classes; else the mean over classes.'),
    recall: figure('Of the last label for two classes; else the mean over classes.'),
    f1: figure('Of the last label for two classes; else the mean over classes.'),
    logLoss: figure('Mean negative natural log of the probability of the true class.'),
    areaUnderRoc: figure('For more than two classes, the mean of each against the rest.'),
    areaUnderPr: figure('By trapezoids, from recall 0 at the first precision.'),
    averagePrecision: figure('The step-wise area under the precision-recall curve.'),
    meanSquaredDistance: figure('From a row to its centre (KMEANS), or to its projection (PCA).'),
    outlierShare: figure('The share of rows that an outlier detector flags.'),
    confusionMatrix: z
      .array(z.array(Count))
      .nullable()
      .describe('A row per actual class and a column per predicted class, in the order of the labels.'),
    classes: z.array(ClassMetrics).nullable(),
    rocCurve: z.array(RocPoint).nullable().describe('Up to 200 points. Two classes only.'),
    prCurve: z.array(PrPoint).nullable().describe('Up to 200 points. Two classes only.'),
  }),
  'How well a model does on some rows. Figures that do not apply are null.',
);
export type Metrics = z.infer<typeof Metrics>;

export const ModelMetrics = named(
  'ModelMetrics',
  z.object({
    train: Metrics,
    test: Metrics.nullable().describe('Null when testFraction is 0.'),
    crossValidation: Metrics.nullable().describe('The mean of each figure over the folds.'),
    crossValidationStddev: Metrics.nullable().describe('Its sample standard deviation over the folds.'),
  }),
);
export type ModelMetrics = z.infer<typeof ModelMetrics>;
