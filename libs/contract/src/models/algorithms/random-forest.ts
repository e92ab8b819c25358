import type { AlgorithmDescriptor } from './descriptor.js';
import { AUTOMATIC, SHARED_PARAMS, TREE_PARAMS } from './shared-params.js';

export const randomForest = {
  summary: 'Many trees, averaged. Needs little tuning.',
  tasks: ['REGRESSION', 'CLASSIFICATION'],
  params: {
    ...TREE_PARAMS,
    treeCount: SHARED_PARAMS.treeCount,
    rowFraction: SHARED_PARAMS.rowFraction,
    minRowsPerLeaf: { ...TREE_PARAMS.minRowsPerLeaf, default: 1 },
    featureFraction: { ...TREE_PARAMS.featureFraction, default: AUTOMATIC },
  },
  capabilities: { onnx: true, explanations: true, streaming: false },
  auto: { rank: 4 },
} as const satisfies AlgorithmDescriptor;
