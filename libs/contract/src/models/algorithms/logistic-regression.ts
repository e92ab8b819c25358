import type { AlgorithmDescriptor } from './descriptor.js';
import { LINEAR_PARAMS, SHARED_PARAMS } from './shared-params.js';

export const logisticRegression = {
  summary: 'Predicts a class. Easy to read.',
  tasks: ['CLASSIFICATION'],
  params: { ...LINEAR_PARAMS, threshold: SHARED_PARAMS.threshold },
  capabilities: { onnx: true, explanations: true, streaming: true },
  // Separable classes make an unpenalised fit overconfident, so AUTO also tries a mild ridge.
  auto: { rank: 1, extraSettings: [{ alpha: 0.001 }] },
} as const satisfies AlgorithmDescriptor;
