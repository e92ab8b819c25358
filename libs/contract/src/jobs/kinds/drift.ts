import { DriftResult, DriftSpec } from '../../datasets/drift.js';
import { defineJobKind } from '../job-kind.js';

const ifDeleted = 'The model’s training data has been deleted. Give a `reference` dataset instead.';

export const drift = defineJobKind({
  spec: DriftSpec,
  result: DriftResult,
  reads: [
    { type: 'dataset', field: 'dataset' },
    { type: 'dataset', field: 'reference' },
    {
      type: 'model',
      field: 'model',
      implies: ({ datasetId }) => [{ type: 'dataset', id: datasetId, ifDeleted }],
    },
  ],
  writes: [],
  queue: 'jobs',
  isReusable: true,
});
