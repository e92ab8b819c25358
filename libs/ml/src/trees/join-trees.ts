import { sum } from '../numbers.js';
import type { Ensemble, Nodes, Tree } from './ensemble.js';

/** Concatenates the trees, and renumbers their nodes. */
export function joinTrees(trees: readonly Tree[]): Nodes & Pick<Ensemble, 'roots' | 'depth' | 'leafWidth'> {
  function join<Name extends keyof Nodes>(
    name: Name,
    Type: new (length: number) => Nodes[Name],
  ): Nodes[Name] {
    const joined = new Type(sum(trees.map((tree) => tree[name].length)));
    let at = 0;
    for (const tree of trees) {
      joined.set(tree[name], at);
      at += tree[name].length;
    }
    return joined;
  }
  const children = join('children', Int32Array);
  const setStarts = join('setStarts', Int32Array);
  const roots = new Int32Array(trees.length);
  let [splits, leaves, setBytes, depth] = [0, 0, 0, 0];
  for (const [index, tree] of trees.entries()) {
    const end = splits + tree.features.length;
    roots[index] = end > splits ? splits : ~leaves;
    for (let at = 2 * splits; at < 2 * end; at++) children[at] += children[at] < 0 ? -leaves : splits;
    for (let at = splits; at < end; at++) if (setStarts[at] >= 0) setStarts[at] += setBytes;
    splits = end;
    leaves += tree.leafRowCounts.length;
    setBytes += tree.categorySets.length;
    depth = Math.max(depth, tree.depth);
  }
  return {
    roots,
    depth,
    leafWidth: trees[0].leafValues.length / trees[0].leafRowCounts.length,
    children,
    setStarts,
    features: join('features', Int32Array),
    thresholds: join('thresholds', Float64Array),
    missingGoesLeft: join('missingGoesLeft', Uint8Array),
    categorySets: join('categorySets', Uint8Array),
    leafValues: join('leafValues', Float64Array),
    splitRowCounts: join('splitRowCounts', Int32Array),
    leafRowCounts: join('leafRowCounts', Int32Array),
  };
}
