import type { Batch, Design } from '../data/batch.js';
import type { Contributions } from '../estimators/estimator.js';
import { type Ensemble, firstOutputOf } from './ensemble.js';
import { gaussLegendre } from './gauss-legendre.js';
import { childOf } from './predict.js';

/**
 * Exact path-dependent TreeSHAP. Knowing feature `j` multiplies the chance of reaching a leaf by a lift `p_j`:
 * 0 if the row leaves the path at a split on `j`, else one over the fraction of training rows that those splits let
 * through. The leaf then gives feature `i` the Shapley value
 *
 *     value * fraction of rows * integral over t in [0, 1] of (p_i - 1) * product for j != i of (1 + (p_j - 1) * t)
 *
 * The integrand is a polynomial, so its values at a few points give the integral exactly. Products pass down the
 * tree and sums pass up, so a node costs the depth and not its square.
 */
export function explainEnsemble(ensemble: Ensemble, design: Design, batch: Batch): Contributions {
  const { roots, leafWidth, leafValues, children, divisor, depth } = ensemble;
  const featureCount = design.numericCount + design.categoryCounts.length;
  const outputCount = ensemble.base.length;
  const pointCount = Math.max(1, Math.ceil(Math.min(depth, featureCount) / 2));
  const { points, weights } = gaussLegendre(pointCount);
  const sumCount = pointCount * leafWidth;
  const values = new Float64Array(batch.rowCount * outputCount * featureCount);
  const lifts = new Float64Array(featureCount).fill(1);
  // These have one block for each level of the current path.
  const products = new Float64Array((depth + 1) * pointCount);
  const credits = new Float64Array((depth + 1) * pointCount);
  const sums = new Float64Array((depth + 1) * sumCount);
  for (let point = 0; point < pointCount; point++) products[point] = weights[point] / divisor;

  function visit(node: number, level: number, row: number, valuesAt: number): void {
    const here = level * pointCount;
    const below = here + pointCount;
    const sumsAt = level * sumCount;
    if (node < 0) {
      for (let output = 0, at = sumsAt; output < leafWidth; output++) {
        const value = leafValues[~node * leafWidth + output];
        for (let point = 0; point < pointCount; point++) sums[at++] = value * products[here + point];
      }
      return;
    }
    for (let at = 0; at < sumCount; at++) sums[sumsAt + at] = 0;
    const feature = ensemble.features[node];
    const taken = childOf(ensemble, node, batch, row, design.numericCount);
    const before = lifts[feature];
    for (let side = 0; side < 2; side++) {
      const child = children[2 * node + side];
      const fraction = rowCountOf(ensemble, child) / ensemble.splitRowCounts[node];
      const lift = child === taken ? before / fraction : 0;
      for (let point = 0; point < pointCount; point++) {
        const undo = 1 / (1 + (before - 1) * points[point]);
        const factor = 1 + (lift - 1) * points[point];
        products[below + point] = products[here + point] * fraction * factor * undo;
        // An earlier split on the same feature credits these leaves too, by a lift that no longer holds.
        credits[here + point] = (lift - 1) / factor - (before - 1) * undo;
      }
      lifts[feature] = lift;
      visit(child, level + 1, row, valuesAt);
      for (let output = 0, at = sumsAt; output < leafWidth; output++) {
        let contribution = 0;
        for (let point = 0; point < pointCount; point++, at++) {
          contribution += credits[here + point] * sums[at + sumCount];
          sums[at] += sums[at + sumCount];
        }
        values[valuesAt + output * featureCount + feature] += contribution;
      }
    }
    lifts[feature] = before;
  }

  const base = ensemble.base.slice();
  roots.forEach((root, tree) => {
    const first = firstOutputOf(ensemble, tree);
    for (let at = 0; at < leafWidth; at++) {
      base[first + at] += totalUnder(ensemble, root, at) / rowCountOf(ensemble, root) / divisor;
    }
    for (let row = 0; row < batch.rowCount; row++)
      visit(root, 0, row, (row * outputCount + first) * featureCount);
  });
  return { scale: ensemble.scale, base, values };
}

const rowCountOf = (ensemble: Ensemble, node: number): number =>
  node < 0 ? ensemble.leafRowCounts[~node] : ensemble.splitRowCounts[node];

/** One of the leaves' values, summed over the training rows under a node. */
function totalUnder(ensemble: Ensemble, node: number, at: number): number {
  const { children, leafValues, leafWidth, leafRowCounts } = ensemble;
  if (node < 0) return leafRowCounts[~node] * leafValues[~node * leafWidth + at];
  return totalUnder(ensemble, children[2 * node], at) + totalUnder(ensemble, children[2 * node + 1], at);
}
