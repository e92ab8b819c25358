/**
 * The stored form of a decision tree, a forest and a boosted model: all their trees, in flat arrays.
 *
 *     score[output] = base[output] + (the sum of the values of the leaves that the row reaches) / divisor
 *
 * A regression has one output, and so have two classes, where it is the last one's. More classes have one each.
 */
export interface Ensemble extends Nodes {
  /**
   * What a score is. VALUE: the prediction. PROBABILITY: a class's probability. LOG_ODDS: the input of the
   * logistic function if there is one output, else of softmax.
   */
  scale: 'VALUE' | 'PROBABILITY' | 'LOG_ODDS';
  /** One for each output. */
  base: Float64Array;
  /** The number of trees for a forest, else 1. */
  divisor: number;
  /**
   * With two classes, the last is predicted above this probability. With more, the argmax is; a tie goes to
   * the first.
   */
  threshold: number;
  /** The values in a leaf: one for each output, or 1, and then tree `t` adds to output `t % base.length` alone. */
  leafWidth: number;
  /** The first node of each tree. */
  roots: Int32Array;
  /** The maximum number of splits between a root and a leaf. */
  depth: number;
}

/**
 * Splits and leaves are numbered separately, across all trees. A node `n >= 0` is split `n`, and a node
 * `n < 0` is leaf `~n`. A split's number is lower than its descendants'. A tree may be a single leaf.
 */
export interface Nodes {
  /** For each split, its feature: the numeric ones in the order of a batch, then the categorical ones. */
  features: Int32Array;
  /** The left node of split `s` is at `2 * s`, and the right one follows. */
  children: Int32Array;
  /**
   * A raw number goes left if it is at most this. Infinity separates present from missing values. 0 for
   * categories.
   */
  thresholds: Float64Array;
  /** 1 if NaN goes left. Splits on categories do not read it: a missing category has a code. */
  missingGoesLeft: Uint8Array;
  /** Where the split's set starts in `categorySets`, or -1 if its feature is numeric. */
  setStarts: Int32Array;
  /** A bit for every code of the feature: code `c` goes left if bit `c % 8` of the set's byte `c >> 3` is 1. */
  categorySets: Uint8Array;
  /** The values of leaf `l` start at `l * leafWidth`. The learning rate is already in them. */
  leafValues: Float64Array;
  /** How many distinct rows reached each split and each leaf as the tree grew. Only explanations read them. */
  splitRowCounts: Int32Array;
  leafRowCounts: Int32Array;
}

/** One tree, numbered from 0. Its root is split 0, or leaf 0 if it has no split. */
export interface Tree extends Nodes {
  depth: number;
}

export const firstOutputOf = ({ leafWidth, base }: Ensemble, tree: number): number =>
  leafWidth === 1 ? tree % base.length : 0;

export const isInSet = (categorySets: Uint8Array, start: number, code: number): boolean =>
  ((categorySets[start + (code >> 3)] >> (code & 7)) & 1) === 1;
