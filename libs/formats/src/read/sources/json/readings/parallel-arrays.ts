import { isAxisName, isRowsName } from '../key-names.js';
import type { ColumnSource } from '../layout.js';
import type { Outline } from '../outline.js';
import { ARRAY, OBJECT } from '../scanner.js';
import { hasMixedRows } from './array-rows.js';
import { hasRecords, MIN_CONVINCING_ROWS, type Reading, scoreOf, WEAK_SCORE } from './reading.js';

/** `{"a": [1, 2], "b": [3, 4]}`. Other members may stand beside the arrays, and some arrays may be nested. */
export function parallelArrays(node: Outline): Reading | undefined {
  const { children } = node;
  const isWhole =
    children.length > 0 &&
    node.childKinds === ARRAY &&
    children.every(({ kind, length }) => kind === ARRAY && length === children[0].length && length > 0);
  const arrays = isWhole ? children : largestGroup(node);
  if (arrays.length === 0) return undefined;
  const sources = arrays.map(({ positions }): ColumnSource => ({ path: positions, gives: 'VALUE' }));
  const names = arrays.map(({ lineage }) =>
    lineage
      .slice(node.depth)
      .flatMap(({ name, parent }) => (parent?.kind === OBJECT ? [name] : []))
      .join('.'),
  );
  return {
    node,
    form: 'COLUMNS',
    layout: { location: { in: 'COLUMNS', sources }, rowKind: 'ARRAYS', names },
    rowCount: arrays[0].length,
    used: arrays,
    score: scoreColumns(node, arrays, isWhole),
  };
}

function scoreColumns(node: Outline, arrays: readonly Outline[], isWhole: boolean): number {
  const [first] = arrays;
  if (arrays.every(hasRecords)) return 0;
  const isTable = hasMixedRows(first) || (first.rows && isRowsName(first.name));
  if (arrays.length === 1 && (isTable || !isWhole || node.parent)) return 0;
  if (!isWhole && first.length === 1) return 0;
  const hasAxis = arrays.some(({ name }) => isAxisName(name));
  const score = scoreOf(node, first.length, arrays.length, (hasAxis ? 4 : 1) / (isWhole ? 1 : 4));
  // Short lists in one record are often equally long by chance.
  return first.length >= MIN_CONVINCING_ROWS || (hasAxis && isWhole) ? score : Math.min(score, WEAK_SCORE);
}

/** The arrays of scalars of one length that hold the most values. At least one is a member of the node itself. */
function largestGroup(node: Outline): Outline[] {
  const groups = new Map<number, Outline[]>();
  for (const { kind, length, rows } of node.children)
    if (kind === ARRAY && length > 0 && !rows) groups.set(length, []);
  if (groups.size === 0) return [];
  for (const array of scalarArraysUnder(node)) groups.get(array.length)?.push(array);
  const sizeOf = (group: readonly Outline[]): number => (group.length - 1) * group[0].length;
  return [...groups.values()].reduce((best, group) => (sizeOf(group) > sizeOf(best) ? group : best));
}

function scalarArraysUnder(node: Outline): Outline[] {
  if (node.kind === ARRAY && !node.rows) return [node];
  return node.kind === OBJECT || (node.length === 1 && hasRecords(node))
    ? node.children.flatMap(scalarArraysUnder)
    : [];
}
