import type { LinearModel, LogisticModel } from '../linear/models.js';
import { range } from '../numbers.js';
import { type GraphOutputs, classify } from './outputs.js';
import { centeredNumbers, type Encoded } from './preprocessing.js';
import { weightedSums } from './weighted-sums.js';

export function convertLinear({ weights }: LinearModel, encoded: Encoded): GraphOutputs {
  return {
    predictions: encoded.graph.column(weightedSums(encoded, centeredNumbers(encoded, true), [weights], 1), 0),
  };
}

export function convertLogistic(
  { weights, classCount, threshold }: LogisticModel,
  encoded: Encoded,
): GraphOutputs {
  const { graph, design } = encoded;
  const width = design.terms.length + 1;
  // A reference class has no weights of its own, and scores 0.
  const padded = new Float64Array(classCount * width);
  padded.set(weights, padded.length - weights.length);
  const byClass = range(classCount).map((index) => padded.subarray(index * width));
  const scores = weightedSums(encoded, centeredNumbers(encoded, true), byClass, 1);
  return classify(graph, graph.op('Softmax', [scores], { axis: 1 }), classCount, threshold);
}
