import { recorded as loadRecorded } from '../../../../test/parity/recorded.js';
import { decisionTree } from '../../src/estimators/decision-tree.js';
import { gradientBoosting } from '../../src/estimators/gradient-boosting.js';
import { times } from '../support/tables.js';
import { closeTo, fitOn } from './support.js';

const reference = loadRecorded('trees');
const parse = (line) => line.split(' ').map(Number);
const numbers = reference.features.map(parse);
const CLASS_COUNTS = { amount: 0, flag: 2, kind: 3 };

const fit = (estimator, { target, weights }, params) =>
  fitOn(estimator, { numbers, target: parse(reference.targets[target]) }, params, {
    classCount: CLASS_COUNTS[target],
    weights,
  });

function firstOutputs(model) {
  const { predictions, probabilities } = model.outputs({ numbers });
  return times(20, (row) => (probabilities ?? [predictions]).map((column) => column[row])).flat();
}

function splitsOf(state, node) {
  if (node < 0) return `leaf:${state.leafRowCounts[~node]}`;
  const below = [0, 1].map((side) => splitsOf(state, state.children[2 * node + side]));
  return `x${state.features[node]}<=${state.thresholds[node]} ${below.join(' ')}`;
}

it.each(reference.trees)(
  'a tree of $target, weights $weights, $params equals scikit-learn’s',
  async (expected) => {
    const model = await fit(decisionTree, expected, { minRowsPerLeaf: 15, ...expected.params });
    expect(splitsOf(model.state, 0)).toBe(expected.splits);
    expect(firstOutputs(model)).toEqual(closeTo(parse(expected.outputs)));
  },
);

it.each(reference.boosted)(
  'boosting $target, weights $weights, predicts as scikit-learn does',
  async (expected) => {
    const model = await fit(gradientBoosting, expected, {
      treeCount: 8,
      maxLeaves: 6,
      earlyStoppingRounds: 0,
    });
    // Its gradients are in single precision.
    expect(firstOutputs(model)).toEqual(closeTo(parse(expected.outputs), 6));
  },
);
