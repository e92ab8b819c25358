import { PromoteResult, PromoteSpec } from '../../models/promotion.js';
import { defineJobKind } from '../job-kind.js';

export const promote = defineJobKind({
  spec: PromoteSpec,
  result: PromoteResult,
  reads: [
    {
      type: 'model',
      field: 'model',
      implies: ({ datasetId }, spec) =>
        spec.dataset === undefined ? [{ type: 'dataset', id: datasetId }] : [],
    },
    { type: 'dataset', field: 'dataset' },
  ],
  writes: [],
  queue: 'jobs',
  // The version to beat is not among its inputs.
  isReusable: false,
});
