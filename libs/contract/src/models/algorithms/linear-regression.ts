import type { AlgorithmDescriptor } from './descriptor.js';
import { LINEAR_PARAMS, SHARED_PARAMS } from './shared-params.js';

export const linearRegression = {
  summary: 'Predicts a number. Easy to read.',
  tasks: ['REGRESSION'],
  params: { ...LINEAR_PARAMS, maxIterations: { ...SHARED_PARAMS.maxIterations, default: 1000 } },
  capabilities: { onnx: true, explanations: true, streaming: true },
  auto: { rank: 1 },
} as const satisfies AlgorithmDescriptor;
