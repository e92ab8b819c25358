import type { AlgorithmDescriptor } from './descriptor.js';
import { SHARED_PARAMS } from './shared-params.js';

export const pca = {
  summary: 'Reduces many columns to a few.',
  tasks: ['PROJECTION'],
  params: { k: { ...SHARED_PARAMS.k, default: 10 }, standardize: SHARED_PARAMS.standardize },
  capabilities: { onnx: true, explanations: false, streaming: true },
  auto: { rank: 1 },
} as const satisfies AlgorithmDescriptor;
