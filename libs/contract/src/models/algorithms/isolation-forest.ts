import type { AlgorithmDescriptor } from './descriptor.js';
import { SHARED_PARAMS } from './shared-params.js';

export const isolationForest = {
  summary: 'Scores how unusual a row is.',
  tasks: ['OUTLIER_DETECTION'],
  params: {
    treeCount: { ...SHARED_PARAMS.treeCount, default: 200, max: 2000 },
    rowsPerTree: { kind: 'integer', default: 256, min: 2, max: 65_536, description: 'For ISOLATION_FOREST.' },
    contamination: {
      kind: 'number',
      default: 0.05,
      min: 0,
      max: 0.5,
      description: 'The fraction of the training rows that ISOLATION_FOREST flags as outliers.',
    },
  },
  capabilities: { onnx: true, explanations: false, streaming: false },
  auto: { rank: 1 },
} as const satisfies AlgorithmDescriptor;
