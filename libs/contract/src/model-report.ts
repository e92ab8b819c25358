import { z } from 'zod';
import { named, Warning } from './schema.js';
import { Cell } from './table.js';
import { Algorithm, Task } from './train-spec.js';

/** What training found out. A stored Model is this with an identity. */
export const ModelReport = z.object({
  algorithm: Algorithm,
  task: Task,
  target: z.string().nullable(),
  features: z.array(z.string()).describe('The columns that a row to predict must have.'),
  labels: z.array(Cell).nullable().describe('The classes, in the order of every per-class figure.'),
  warnings: z.array(Warning),
});
export type ModelReport = z.infer<typeof ModelReport>;

export const Prediction = named(
  'Prediction',
  z.object({
    prediction: Cell,
    probabilities: z
      .array(named('LabelProbability', z.object({ label: Cell, probability: z.number() })))
      .nullable(),
  }),
);
export type Prediction = z.infer<typeof Prediction>;

export const Predictions = named(
  'Predictions',
  z.object({ predictions: z.array(Prediction), warnings: z.array(Warning) }),
);
export type Predictions = z.infer<typeof Predictions>;
