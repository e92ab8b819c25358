// Parameters that several algorithms take. A descriptor may override a default or a limit.
import type { ParamTable } from './descriptor.js';

/** A value for a tree's `minRowsPerLeaf` or `featureFraction` that means "choose from the size of the data". */
export const AUTOMATIC = 0;

export const DEFAULT_THRESHOLD = 0.5;

/** Every algorithm takes these besides its own. */
export const PREPROCESSING_PARAMS = {
  maxCategories: {
    kind: 'integer',
    default: 100,
    min: 2,
    max: 2000,
    description:
      'The maximum number of categories that a feature keeps; rarer ones are pooled. By default 100.',
  },
} as const satisfies ParamTable;

export const SHARED_PARAMS = {
  standardize: {
    kind: 'boolean',
    default: true,
    description:
      'Whether a penalty, KMEANS or PCA works on standardised features (the default) or on raw ones.',
  },
  maxIterations: {
    kind: 'integer',
    default: 300,
    min: 1,
    max: 100_000,
    description: 'The maximum number of iterations of an iterative solver.',
  },
  tolerance: {
    kind: 'number',
    default: 1e-4,
    min: 0,
    max: 1,
    description: 'An iterative solver stops when an iteration improves by less than this.',
  },
  threshold: {
    kind: 'number',
    default: DEFAULT_THRESHOLD,
    min: 0,
    max: 1,
    exclusive: true,
    description: 'Of two classes, the last is predicted when its probability is above this. By default 0.5.',
  },
  treeCount: {
    kind: 'integer',
    default: 100,
    min: 1,
    max: 10_000,
    description: 'The number of trees in a forest, or the maximum number of boosting rounds.',
  },
  rowFraction: {
    kind: 'number',
    default: 1,
    min: 0.001,
    max: 1,
    description: 'The fraction of the rows that each tree is grown on.',
  },
  k: {
    kind: 'integer',
    default: 8,
    min: 1,
    max: 1000,
    description: 'Clusters for KMEANS, components for PCA.',
  },
} as const satisfies ParamTable;

export const LINEAR_PARAMS = {
  alpha: {
    kind: 'number',
    default: 0,
    min: 0,
    max: 1e12,
    description: 'The strength of the penalty. By default 0: none.',
  },
  l1Ratio: {
    kind: 'number',
    default: 0,
    min: 0,
    max: 1,
    description: 'The kind of penalty, from 0 (ridge, the default) to 1 (lasso).',
  },
  standardize: SHARED_PARAMS.standardize,
  maxIterations: SHARED_PARAMS.maxIterations,
  tolerance: { ...SHARED_PARAMS.tolerance, default: 1e-12, exclusive: true },
} as const satisfies ParamTable;

/** A bin number is one byte, and one value of it stands for missing. */
export const MAX_TREE_BINS = 255;

export const TREE_PARAMS = {
  maxDepth: { kind: 'integer', default: 64, min: 1, max: 256 },
  maxLeaves: { kind: 'integer', default: 16_384, min: 2, max: 2 ** 24 },
  minRowsPerLeaf: { kind: 'integer', default: AUTOMATIC, min: 0 },
  maxBins: {
    kind: 'integer',
    default: MAX_TREE_BINS,
    min: 2,
    max: MAX_TREE_BINS,
    description: 'The maximum number of bins that trees divide a numeric feature into.',
  },
  featureFraction: {
    kind: 'number',
    default: 1,
    min: 0,
    max: 1,
    description: 'The fraction of the features that each split may choose from.',
  },
  threshold: SHARED_PARAMS.threshold,
} as const satisfies ParamTable;
