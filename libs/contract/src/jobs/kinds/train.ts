import { Model } from '../../models/model.js';
import { TrainSpec } from '../../models/train-spec.js';
import { defineJobKind } from '../job-kind.js';
import { STEP_READS } from '../step-reads.js';

export const train = defineJobKind({
  spec: TrainSpec,
  result: Model,
  resultIs: 'model',
  reads: [{ type: 'dataset', field: 'dataset' }, ...STEP_READS],
  writes: [{ type: 'model', field: 'name' }],
  queue: 'training',
  isReusable: true,
});
