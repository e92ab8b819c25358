import { z } from 'zod';
import { ModelReport } from './model-report.js';
import { pageOf } from '../common/page.js';
import { Id, named, Timestamp } from '../common/schema.js';
import { Row } from '../datasets/table.js';
import { Validation } from './train-spec.js';

export const Model = named(
  'Model',
  z.object({
    id: Id,
    name: z.string().nullable(),
    version: z.int().nullable(),
    promoted: z.boolean().describe('Whether it was chosen as the version that its bare name means.'),
    validation: Validation.nullable().describe('How its rows were split.'),
    datasetId: Id.describe('The dataset that it was trained on.'),
    jobId: Id,
    createdAt: Timestamp,
    ...ModelReport.shape,
  }),
  'An immutable trained model, with its preprocessing.',
);
export type Model = z.infer<typeof Model>;
export const ModelPage = pageOf('ModelPage', Model);

export const Explain = z
  .boolean()
  .optional()
  .describe('Adds what each feature contributed to each prediction.');

export const PredictRequest = z.strictObject({ rows: z.array(Row).max(10_000), explain: Explain });
export type PredictRequest = z.infer<typeof PredictRequest>;

export const ModelExportQuery = z.strictObject({ format: z.enum(['onnx']).default('onnx') });
export type ModelExportQuery = z.infer<typeof ModelExportQuery>;
