import { z } from 'zod';
import { ModelMetrics } from './metrics.js';
import { Importances, LeaderboardEntry } from './model-selection.js';
import { ModelDetails } from './model-details.js';
import { Count, named, Warning } from '../common/schema.js';
import { StepReport } from '../datasets/table-result.js';
import { Cell, Column } from '../datasets/table.js';
import { ModelParams } from './train-params.js';
import { Task } from './task.js';
import { Algorithm } from './train-spec.js';

const estimateFields = {
  label: Cell.nullable().describe('The class that this belongs to, when there are more than two.'),
  estimate: z.number(),
  stdError: z.number().nullable().describe('Null where it is not valid, as under a penalty.'),
  pValue: z.number().nullable().describe('Two-sided, against a true value of 0.'),
};

export const Coefficient = named(
  'Coefficient',
  z.object({
    feature: z.string().describe('A column, or column=category.'),
    ...estimateFields,
  }),
  'The effect of one unit of a feature, on the raw scale of its column.',
);
export type Coefficient = z.infer<typeof Coefficient>;

export const Intercept = named('Intercept', z.object(estimateFields));
export type Intercept = z.infer<typeof Intercept>;

export const ReferenceCategory = named(
  'ReferenceCategory',
  z.object({ column: z.string(), category: z.string() }),
  'The category that the coefficients of a column are measured against.',
);
export type ReferenceCategory = z.infer<typeof ReferenceCategory>;

export const LeftOutColumn = named(
  'LeftOutColumn',
  z.object({
    column: z.string(),
    reason: named('LeftOutReason', z.enum(['ID_LIKE', 'CONSTANT', 'ALL_MISSING', 'UNSUPPORTED_TYPE'])),
    message: z.string(),
  }),
);
export type LeftOutColumn = z.infer<typeof LeftOutColumn>;

/** The results of training. A stored Model adds an id, a name and a version. */
export const ModelReport = z.object({
  algorithm: Algorithm,
  task: Task,
  target: z.string().nullable(),
  features: z.array(z.string()).describe('The columns that a row to predict must have.'),
  inputs: z.array(Column).describe('The features, with the types that they had in training.'),
  leftOut: z.array(LeftOutColumn).describe('The columns that were not chosen as features, and why.'),
  labels: z.array(Cell).nullable().describe('The classes, in the order of every per-class metric.'),
  params: ModelParams,
  intercept: z.number().nullable().describe('Null for more than two classes: see intercepts.'),
  intercepts: z.array(Intercept).describe('The intercept with its standard error, or one per class.'),
  coefficients: z.array(Coefficient),
  referenceCategories: z.array(ReferenceCategory),
  ...ModelDetails.shape,
  steps: z.array(StepReport).describe('What each of the model’s steps did to the training rows.'),
  droppedRowCount: Count.describe('Rows not used because their target is missing.'),
  metrics: ModelMetrics,
  leaderboard: z.array(LeaderboardEntry).describe('What AUTO or search compared, best first. Else empty.'),
  importances: Importances.nullable(),
  warnings: z.array(Warning),
});
export type ModelReport = z.infer<typeof ModelReport>;

export const Explanation = named(
  'Explanation',
  z.object({
    scale: named('ExplanationScale', z.enum(['VALUE', 'LOG_ODDS', 'PROBABILITY'])),
    label: Cell.nullable().describe('The class explained: the last of two, or else the predicted one.'),
    base: z.number(),
    contributions: z.array(
      named('Contribution', z.object({ feature: z.string(), value: z.number().nullable() })),
    ),
  }),
  'The base and the contributions add up to the model’s output, on this scale.',
);
export type Explanation = z.infer<typeof Explanation>;

export const Prediction = named(
  'Prediction',
  z.object({
    prediction: Cell,
    probabilities: z
      .array(named('LabelProbability', z.object({ label: Cell, probability: z.number() })))
      .nullable(),
    outputs: z
      .array(named('PredictionOutput', z.object({ name: z.string(), value: z.number().nullable() })))
      .describe('What else the model gives, such as a distance or a score.'),
    explanation: Explanation.nullable().describe('Null unless it was asked for.'),
  }),
);
export type Prediction = z.infer<typeof Prediction>;

export const Predictions = named(
  'Predictions',
  z.object({ predictions: z.array(Prediction), warnings: z.array(Warning) }),
);
export type Predictions = z.infer<typeof Predictions>;
