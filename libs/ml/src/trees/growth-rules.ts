export interface GrowthRules {
  /** The values in a leaf: 1, or the number of classes. */
  leafWidth: number;
  maxDepth: number;
  maxLeaves: number;
  minRowsPerLeaf: number;
  minWeightPerLeaf: number;
  /** A category with fewer rows in a node is not placed by itself there. */
  minRowsPerCategory: number;
  /** A split looks at this many features, and at more only until one of them can split the node. */
  featuresPerSplit: number;
  l2: number;
  /** A leaf's value is `sum / (weight + l2)`, held within this limit, times the learning rate. */
  maxStep: number;
  learningRate: number;
  /**
   * Whether a node is split as long as its targets differ, even for no gain, as the first split of an exclusive-or
   * has none. Otherwise a split must gain.
   */
  splitsUntilPure: boolean;
}

/** A whole histogram pays only if a split reads much of it. */
export const readsWholeHistograms = (rules: GrowthRules, featureCount: number): boolean =>
  3 * rules.featuresPerSplit > featureCount;
