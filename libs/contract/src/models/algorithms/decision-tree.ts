import type { AlgorithmDescriptor } from './descriptor.js';
import { TREE_PARAMS } from './shared-params.js';

export const decisionTree = {
  summary: 'One tree of rules.',
  tasks: ['REGRESSION', 'CLASSIFICATION'],
  params: TREE_PARAMS,
  capabilities: { onnx: true, explanations: true, streaming: false },
  auto: { rank: 2 },
} as const satisfies AlgorithmDescriptor;
