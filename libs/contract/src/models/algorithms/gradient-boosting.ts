import type { AlgorithmDescriptor } from './descriptor.js';
import { SHARED_PARAMS, TREE_PARAMS } from './shared-params.js';

export const gradientBoosting = {
  summary: 'Often the most accurate on tables.',
  tasks: ['REGRESSION', 'CLASSIFICATION'],
  params: {
    ...TREE_PARAMS,
    maxLeaves: { ...TREE_PARAMS.maxLeaves, default: 31 },
    treeCount: { ...SHARED_PARAMS.treeCount, default: 300 },
    rowFraction: SHARED_PARAMS.rowFraction,
    learningRate: { kind: 'number', default: 0.1, min: 0.0001, max: 1 },
    l2: {
      kind: 'number',
      default: 1,
      min: 0,
      max: 1e9,
      description: 'The L2 penalty on the leaf values of boosted trees.',
    },
    earlyStoppingRounds: {
      kind: 'integer',
      default: 20,
      min: 0,
      max: SHARED_PARAMS.treeCount.max,
      description: 'Boosting stops after this many rounds with no improvement. 0 turns early stopping off.',
    },
    earlyStoppingFraction: {
      kind: 'number',
      default: 0.1,
      min: 0.001,
      max: 0.5,
      description: 'The fraction of the training rows held out to validate early stopping.',
    },
  },
  capabilities: { onnx: true, explanations: true, streaming: false },
  auto: { rank: 3 },
} as const satisfies AlgorithmDescriptor;
