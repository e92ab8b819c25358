import { OutliersResult, OutliersSpec } from '../../datasets/outliers.js';
import { defineJobKind } from '../job-kind.js';

export const outliers = defineJobKind({
  spec: OutliersSpec,
  result: OutliersResult,
  reads: [{ type: 'dataset', field: 'dataset' }],
  writes: [
    { type: 'dataset', field: 'saveAs' },
    { type: 'model', field: 'modelName' },
  ],
  queue: 'jobs',
  isReusable: true,
});
