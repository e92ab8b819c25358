import { z } from 'zod';
import { Ref } from '../../common/names.js';
import { named } from '../../common/schema.js';
import { TableResult } from '../../datasets/table-result.js';
import { Explain } from '../../models/model.js';
import { defineJobKind } from '../job-kind.js';
import { SaveAs } from './shared-fields.js';

export const PredictSpec = named(
  'PredictSpec',
  z.strictObject({ model: Ref, dataset: Ref, explain: Explain, saveAs: SaveAs }),
);
export type PredictSpec = z.infer<typeof PredictSpec>;

export const predict = defineJobKind({
  spec: PredictSpec,
  result: TableResult,
  reads: [
    { type: 'model', field: 'model' },
    { type: 'dataset', field: 'dataset' },
  ],
  writes: [{ type: 'dataset', field: 'saveAs' }],
  queue: 'jobs',
  isReusable: true,
});
