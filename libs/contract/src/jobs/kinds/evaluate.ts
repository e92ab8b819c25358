import { EvaluateResult, EvaluateSpec } from '../../models/evaluation.js';
import { defineJobKind } from '../job-kind.js';

export const evaluate = defineJobKind({
  spec: EvaluateSpec,
  result: EvaluateResult,
  reads: [
    { type: 'model', field: 'models.*' },
    { type: 'dataset', field: 'dataset' },
  ],
  writes: [],
  queue: 'jobs',
  isReusable: true,
});
