import type { Ensemble } from '../trees/ensemble.js';
import { type GraphOutputs, classify } from './outputs.js';
import type { Value } from './graph.js';
import type { Encoded } from './preprocessing.js';
import { doubles, int64s } from './tensor.js';
import { walkTrees } from './tree-walk.js';

export function convertEnsemble(ensemble: Ensemble, encoded: Encoded): GraphOutputs {
  const { graph } = encoded;
  const { scale, base, threshold } = ensemble;
  let scores = scoresOf(ensemble, encoded);
  if (scale === 'VALUE') return { predictions: graph.column(scores, 0) };
  if (base.length === 1) {
    const first =
      scale === 'PROBABILITY' ? graph.op('Sub', [doubles(1), scores]) : graph.filled(doubles(0), scores);
    scores = graph.concatColumns([first, scores]);
  }
  const probabilities = scale === 'PROBABILITY' ? scores : graph.op('Softmax', [scores], { axis: 1 });
  return classify(graph, probabilities, Math.max(2, base.length), threshold);
}

/** A matrix with a column for each output. */
function scoresOf(ensemble: Ensemble, encoded: Encoded): Value {
  const { graph } = encoded;
  const { roots, base, divisor, leafValues, leafWidth } = ensemble;
  const values = graph.gather(
    doubles(leafValues, [leafValues.length / leafWidth, leafWidth]),
    walkTrees(ensemble, encoded),
  );
  const byRound = graph.op('Reshape', [
    values,
    int64s([0, (roots.length * leafWidth) / base.length, base.length]),
  ]);
  // A running sum adds the trees in order, so that a forest's tied votes round as they do in Assay.
  const sums = graph.column(graph.op('CumSum', [byRound, int64s(1)]), -1);
  return graph.op('Add', [graph.op('Div', [sums, doubles(divisor)]), doubles(base)]);
}
