import { z } from 'zod';
import { ModelReport } from './model-report.js';
import { pageOf } from './page.js';
import { Id, named, Timestamp } from './schema.js';
import { Row } from './table.js';

export const Model = named(
  'Model',
  z.object({
    id: Id,
    name: z.string().nullable(),
    version: z.int().nullable(),
    datasetId: Id.describe('The dataset that it was trained on.'),
    jobId: Id,
    createdAt: Timestamp,
    ...ModelReport.shape,
  }),
  'An immutable trained model, with its preprocessing.',
);
export type Model = z.infer<typeof Model>;
export const ModelPage = pageOf('ModelPage', Model);

export const PredictRequest = z.strictObject({ rows: z.array(Row).max(10_000) });
export type PredictRequest = z.infer<typeof PredictRequest>;
