export interface GrowthRules {
  /** The values in a leaf: 1, or the number of classes. */
  leafWidth: number;
  maxDepth: number;
  maxLeaves: number;
  minRowsPerLeaf: number;
  minWeightPerLeaf: number;
  /** In a node, a category with fewer rows than this goes with the missing values. */
  minRowsPerCategory: number;
  /** The number of features that a split considers. More are tried only until one can split the node. */
  featuresPerSplit: number;
  l2: number;
  /** A leaf's value is `sum / (weight + l2)`, held within this limit, times the learning rate. */
  maxStep: number;
  learningRate: number;
  /**
   * Whether to split any impure node, even for no gain: the first split of an XOR has none. Otherwise a split
   * needs a positive gain.
   */
  splitsUntilPure: boolean;
}

/** A histogram of all features is worth building only if a split considers many of them. */
export const readsWholeHistograms = (rules: GrowthRules, featureCount: number): boolean =>
  3 * rules.featuresPerSplit > featureCount;
