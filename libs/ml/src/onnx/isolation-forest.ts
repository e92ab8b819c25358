import { type IsolationForest, LEAF } from '../outliers/isolation-forest.js';
import type { GraphOutputs } from './outputs.js';
import type { Value } from './graph.js';
import { type Encoded, rawMatrix } from './preprocessing.js';
import { doubles, int64s } from './tensor.js';

/**
 * The threshold is a training row's own score. This keeps that row from exceeding it when ONNX rounds
 * differently.
 */
const THRESHOLD_TOLERANCE = 1e-13;

/** A leaf tests the column of ones, never goes right, and is its own left child. */
interface NodeTables {
  columns: Int32Array;
  /** A value goes right if it is above the low bound, and at most the high one. */
  lows: Float64Array;
  highs: Float64Array;
  lefts: Int32Array;
  /** Each node's fraction of its parent's rows. */
  fractions: Float64Array;
  depth: number;
}

export function convertIsolationForest(forest: IsolationForest, encoded: Encoded): GraphOutputs {
  const { graph, ones } = encoded;
  const expectedLength = forest.lengths[forest.roots[0]] * forest.roots.length;
  const scores =
    expectedLength === 0
      ? graph.filled(doubles(0.5), ones)
      : graph.op('Pow', [
          doubles(0.5),
          graph.op('Div', [totalLengths(forest, encoded), doubles(expectedLength)]),
        ]);
  return {
    predictions: graph.op('Greater', [scores, doubles(forest.threshold + THRESHOLD_TOLERANCE)]),
    extras: [scores],
  };
}

/**
 * Each row's path lengths, summed over the trees. All paths descend together, as a list of rows, nodes and
 * weights. One that meets a missing value goes left, and a copy that goes right joins the list.
 */
function totalLengths(forest: IsolationForest, encoded: Encoded): Value {
  const { graph, design, ones } = encoded;
  const tables = tablesOf(forest);
  const flat = (matrix: Value): Value => graph.op('Reshape', [matrix, int64s([-1])]);
  const rowNumbers = graph.toColumnMatrix(
    graph.op('Range', [int64s(0), graph.op('Size', [ones]), int64s(1)]),
  );
  const starts = graph.op('Add', [graph.filled(int64s(0), rowNumbers), int64s(forest.roots)]);
  let nodes = flat(starts);
  let rows = flat(graph.op('Expand', [rowNumbers, graph.op('Shape', [starts])]));
  let weights = graph.filled(doubles(1), nodes);

  const values = flat(rawMatrix(encoded, NaN));
  const width = int64s(1 + design.numericCount + design.categoryCounts.length);
  const [columns, lefts] = [tables.columns, tables.lefts].map((table) => graph.constant(int64s(table)));
  const [lows, highs, fractions] = [tables.lows, tables.highs, tables.fractions].map((table) =>
    graph.constant(doubles(table)),
  );
  for (let level = 0; level < tables.depth; level++) {
    const value = graph.gather(
      values,
      graph.op('Add', [graph.op('Mul', [rows, width]), graph.gather(columns, nodes)]),
    );
    const goesRight = graph.op('And', [
      graph.op('Greater', [value, graph.gather(lows, nodes)]),
      graph.op('LessOrEqual', [value, graph.gather(highs, nodes)]),
    ]);
    const children = graph.op('Add', [graph.gather(lefts, nodes), graph.cast(goesRight, 'int64')]);
    const isMissing = graph.op('IsNaN', [value]);
    const forked = (vector: Value): Value => graph.op('Compress', [vector, isMissing], { axis: 0 });
    const joined = (...vectors: Value[]): Value => graph.op('Concat', vectors, { axis: 0 });
    const weighted = (weight: Value, node: Value): Value =>
      graph.op('Mul', [weight, graph.gather(fractions, node)]);
    const rights = graph.op('Add', [forked(children), int64s(1)]);
    weights = joined(
      graph.op('Where', [isMissing, weighted(weights, children), weights]),
      weighted(forked(weights), rights),
    );
    nodes = joined(children, rights);
    rows = joined(rows, forked(rows));
  }
  const lengths = graph.op('Mul', [weights, graph.gather(doubles(forest.lengths), nodes)]);
  return graph.op('ScatterElements', [graph.filled(doubles(0), ones), rows, lengths], { reduction: 'add' });
}

function tablesOf({ features, splits, lefts, sizes, numericCount }: IsolationForest): NodeTables {
  const count = features.length;
  const [lows, highs] = [new Float64Array(count).fill(Infinity), new Float64Array(count).fill(Infinity)];
  const fractions = new Float64Array(count).fill(1);
  const depths = new Int32Array(count);
  features.forEach((feature, node) => {
    if (feature === LEAF) return;
    if (feature < numericCount) lows[node] = splits[node];
    else [lows[node], highs[node]] = [splits[node] - 1, splits[node]];
    for (const child of [lefts[node], lefts[node] + 1]) {
      fractions[child] = sizes[child] / sizes[node];
      depths[child] = depths[node] + 1;
    }
  });
  return {
    columns: features.map((feature) => (feature === LEAF ? 0 : 1 + feature)),
    lefts: lefts.map((left, node) => (features[node] === LEAF ? node : left)),
    lows,
    highs,
    fractions,
    depth: depths.reduce((deepest, depth) => Math.max(deepest, depth), 1),
  };
}
