import type { AlgorithmDescriptor } from './descriptor.js';
import { SHARED_PARAMS } from './shared-params.js';

export const kMeans = {
  summary: 'Groups similar rows.',
  tasks: ['CLUSTERING'],
  params: {
    k: SHARED_PARAMS.k,
    restarts: {
      kind: 'integer',
      default: 10,
      min: 1,
      max: 1000,
      description: 'KMEANS keeps the best of this many initialisations.',
    },
    standardize: SHARED_PARAMS.standardize,
    maxIterations: SHARED_PARAMS.maxIterations,
    tolerance: SHARED_PARAMS.tolerance,
  },
  capabilities: { onnx: true, explanations: false, streaming: false },
  auto: { rank: 1 },
} as const satisfies AlgorithmDescriptor;
