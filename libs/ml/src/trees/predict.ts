import type { Batch, Design } from '../data/batch.js';
import type { Outputs } from '../estimators/estimator.js';
import { MIN_ROWS_FOR_KERNEL, SPLIT_KIND, type FlatTrees, walkTrees } from '../kernels/walk-trees.js';
import { softmax } from '../linear/softmax.js';
import { type Ensemble, firstOutputOf, isInSet } from './ensemble.js';

export function predictEnsemble(ensemble: Ensemble, design: Design, batch: Batch): Outputs {
  const { numericCount } = design;
  const sums =
    batch.rowCount < MIN_ROWS_FOR_KERNEL
      ? sumLeaves(ensemble, numericCount, batch)
      : walkTrees(ensemble, () => toFlatTrees(ensemble, numericCount), ensemble.base.length, batch);
  return outputsOf(ensemble, sums);
}

/** Converts each output's sums of leaf values to predictions. It overwrites the sums. */
export function outputsOf(ensemble: Ensemble, scores: Float64Array[]): Outputs {
  const { base, divisor } = ensemble;
  scores.forEach((sums, output) => {
    for (let row = 0; row < sums.length; row++) sums[row] = base[output] + sums[row] / divisor;
  });
  if (ensemble.scale === 'VALUE') return { predictions: scores[0], probabilities: null };
  const probabilities = toProbabilities(ensemble, scores);
  const predictions = new Float64Array(scores[0].length);
  for (let row = 0; row < predictions.length; row++) {
    let best = 0;
    if (scores.length === 1) best = probabilities[1][row] > ensemble.threshold ? 1 : 0;
    for (let index = 1; index < scores.length; index++) {
      if (probabilities[index][row] > probabilities[best][row]) best = index;
    }
    predictions[row] = best;
  }
  return { predictions, probabilities };
}

export function childOf(
  ensemble: Ensemble,
  split: number,
  batch: Batch,
  row: number,
  numericCount: number,
): number {
  const feature = ensemble.features[split];
  let side: number;
  if (feature < numericCount) {
    const value = batch.numbers[feature * batch.rowCount + row];
    side = value === value ? +(value > ensemble.thresholds[split]) : 1 - ensemble.missingGoesLeft[split];
  } else {
    const code = batch.codes[(feature - numericCount) * batch.rowCount + row];
    side = +!isInSet(ensemble.categorySets, ensemble.setStarts[split], code);
  }
  return ensemble.children[2 * split + side];
}

function toFlatTrees(ensemble: Ensemble, numericCount: number): FlatTrees {
  const { features, children, thresholds, missingGoesLeft, setStarts } = ensemble;
  return {
    ...ensemble,
    splitCount: features.length,
    describe(split) {
      const isNumber = features[split] < numericCount;
      return {
        slot: isNumber ? features[split] : features[split] - numericCount,
        kind: !isNumber
          ? SPLIT_KIND.leftIfInSet
          : missingGoesLeft[split]
            ? SPLIT_KIND.missingLeft
            : SPLIT_KIND.missingRight,
        operand: isNumber ? thresholds[split] : setStarts[split],
        left: children[2 * split],
        right: children[2 * split + 1],
      };
    },
  };
}

function sumLeaves(ensemble: Ensemble, numericCount: number, batch: Batch): Float64Array[] {
  const { roots, base, leafWidth, leafValues } = ensemble;
  const scores = Array.from(base, () => new Float64Array(batch.rowCount));
  for (let tree = 0; tree < roots.length; tree++) {
    const first = firstOutputOf(ensemble, tree);
    for (let row = 0; row < batch.rowCount; row++) {
      let node = roots[tree];
      while (node >= 0) node = childOf(ensemble, node, batch, row, numericCount);
      for (let at = 0; at < leafWidth; at++) scores[first + at][row] += leafValues[~node * leafWidth + at];
    }
  }
  return scores;
}

function toProbabilities({ scale }: Ensemble, scores: Float64Array[]): Float64Array[] {
  if (scale === 'PROBABILITY')
    return scores.length > 1 ? scores : [scores[0].map((last) => 1 - last), scores[0]];
  const probabilities = scores.length > 1 ? scores : [new Float64Array(scores[0].length), scores[0]];
  softmax(probabilities);
  return probabilities;
}
