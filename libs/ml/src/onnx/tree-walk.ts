import type { Design } from '../data/batch.js';
import { range } from '../numbers.js';
import type { Ensemble } from '../trees/ensemble.js';
import type { Value } from './graph.js';
import { type Encoded, rawMatrix } from './preprocessing.js';
import { bytes, doubles, int32s, int64s } from './tensor.js';

/** The leaves come first, keep their indexes, and are their own children. The splits follow. */
interface NodeTables {
  /** The column to test. The matrix holds the inputs twice: with missing numbers as -Infinity, then as Infinity. */
  columns: Int32Array;
  thresholds: Float64Array;
  setStarts: Int32Array;
  /** The right child, then the left one. */
  children: Int32Array;
  roots: Int32Array;
}

/**
 * The leaf that each row reaches in each tree, as a matrix. All trees descend together, a level at a time.
 * ONNX's own tree operators are unsuitable: the older ones return single precision and lack category sets,
 * and the newer one has given wrong results and crashes in ONNX Runtime.
 */
export function walkTrees(ensemble: Ensemble, encoded: Encoded): Value {
  const { graph, design, ones } = encoded;
  const tables = tablesOf(ensemble, design);
  const zeros = graph.toColumnMatrix(graph.filled(int32s(0), ones));
  let nodes = graph.op('Add', [zeros, int32s(tables.roots)]);
  if (ensemble.depth === 0) return nodes;

  const values = graph.concatColumns([rawMatrix(encoded, -Infinity), rawMatrix(encoded, Infinity)]);
  const [columns, thresholds, children] = [
    int32s(tables.columns),
    doubles(tables.thresholds),
    int32s(tables.children),
  ].map((table) => graph.constant(table));
  const isInSet = ensemble.setStarts.some((start) => start >= 0) ? setTest(ensemble, tables, encoded) : null;
  for (let level = 0; level < ensemble.depth; level++) {
    const column = graph.gather(columns, nodes);
    const value = graph.op('GatherElements', [values, column], { axis: 1 });
    const isLow = graph.op('LessOrEqual', [value, graph.gather(thresholds, nodes)]);
    const goesLeft = isInSet ? graph.op('Or', [isLow, isInSet(nodes, column)]) : isLow;
    nodes = graph.gather(
      children,
      graph.op('Add', [graph.op('Add', [nodes, nodes]), graph.cast(goesLeft, 'int32')]),
    );
  }
  return nodes;
}

function tablesOf(ensemble: Ensemble, { numericCount, categoryCounts }: Design): NodeTables {
  const leafCount = ensemble.leafValues.length / ensemble.leafWidth;
  const count = leafCount + ensemble.features.length;
  const rawWidth = 1 + numericCount + categoryCounts.length;
  const renumber = (node: number): number => (node < 0 ? ~node : leafCount + node);
  const [columns, setStarts] = [new Int32Array(count), new Int32Array(count)];
  // No code is as low as this, so at a split on categories the set alone decides.
  const thresholds = new Float64Array(count).fill(-1);
  const children = new Int32Array(2 * count).map((_zero, at) => at >> 1);
  ensemble.features.forEach((feature, split) => {
    const node = renumber(split);
    columns[node] = 1 + feature;
    children[2 * node] = renumber(ensemble.children[2 * split + 1]);
    children[2 * node + 1] = renumber(ensemble.children[2 * split]);
    if (feature >= numericCount) {
      setStarts[node] = ensemble.setStarts[split];
    } else {
      // Finite, so that a missing number, as Infinity, is above it.
      thresholds[node] = Math.min(ensemble.thresholds[split], Number.MAX_VALUE);
      if (!ensemble.missingGoesLeft[split]) columns[node] += rawWidth;
    }
  });
  return { columns, thresholds, setStarts, children, roots: ensemble.roots.map(renumber) };
}

/** Whether each row's category is in its node's set. A column of numbers has an empty mask, and so is in none. */
function setTest(
  { categorySets }: Ensemble,
  tables: NodeTables,
  { graph, design, ones, codes }: Encoded,
): (nodes: Value, column: Value) => Value {
  const zeros = graph.op('Expand', [
    graph.toColumnMatrix(graph.filled(int32s(0), ones)),
    int64s([1, design.numericCount + 1]),
  ]);
  const byColumn = (ofCode: (code: number) => number): Value => {
    const tableOf = (slot: number): number[] => range(design.categoryCounts[slot]).map(ofCode);
    return graph.concatColumns([
      zeros,
      ...codes.map((vector, slot) => graph.toColumnMatrix(graph.gather(int32s(tableOf(slot)), vector))),
      zeros,
    ]);
  };
  const offsets = byColumn((code) => code >> 3);
  const masks = graph.cast(
    byColumn((code) => 1 << (code & 7)),
    'uint8',
  );
  const [sets, starts] = [graph.constant(bytes(categorySets)), graph.constant(int32s(tables.setStarts))];
  return (nodes, column) => {
    const pick = (matrix: Value): Value => graph.op('GatherElements', [matrix, column], { axis: 1 });
    const byte = graph.gather(sets, graph.op('Add', [graph.gather(starts, nodes), pick(offsets)]));
    return graph.cast(graph.op('BitwiseAnd', [byte, pick(masks)]), 'bool');
  };
}
