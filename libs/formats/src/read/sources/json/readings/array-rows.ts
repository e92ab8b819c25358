import { isAncillaryName, isAxisName, isRowsName } from '../key-names.js';
import type { ColumnSource, JsonLayout } from '../layout.js';
import type { Outline } from '../outline.js';
import { ARRAY, OBJECT } from '../scanner.js';
import { isOneType, MIN_CONVINCING_ROWS, type Reading, scoreOf, WEAK_SCORE, widthOf } from './reading.js';

const MAX_HEADER_DISTANCE = 3;
const HEADER_WEIGHT = 1000;
const MIN_MATRIX_ROWS = 10;

/** `[{...}, {...}]`, or `[[...], [...]]`. */
export function arrayRows(node: Outline): Reading {
  const { name, length } = node;
  const rows = node.rows ?? { rowKind: 'VALUES' };
  const first = node.children.find(({ kind }) => kind === OBJECT || kind === ARRAY);
  const width = !first ? 1 : first.kind === ARRAY ? first.length : widthOf(first);
  const layout: JsonLayout = { location: { in: 'PATH', path: node.positions, rows: 'ELEMENTS' }, ...rows };
  const score = scoreOf(node, length, width, weightOf(node));
  const reading: Reading = { node, form: 'ELEMENTS', layout, rowCount: length, used: [node], score };
  if (rows.rowKind === 'OBJECTS') return reading;
  // An axis that no other list matches in length suggests parallel arrays with a value missing.
  const isColumn = isRowsName(name) || (isAxisName(name) && length >= MIN_MATRIX_ROWS);
  if (rows.rowKind === 'VALUES') return { ...reading, score: isColumn ? score : 0, isFallback: true };
  if (isRowsName(name) || hasMixedRows(node)) return reading;
  // A matrix, or the points of a shape, is often one field of a record.
  return { ...reading, score: length >= MIN_MATRIX_ROWS ? Math.min(score, WEAK_SCORE) : 0 };
}

export const hasMixedRows = ({ rows, children }: Outline): boolean =>
  rows?.rowKind === 'ARRAYS' && children.some(({ childKinds }) => !isOneType(childKinds));

/** The deeper a list is, the likelier it is a detail of one record, unless its name says otherwise. */
function weightOf({ name, depth, length, parent }: Outline): number {
  if (isRowsName(name)) return depth === 1 ? 1000 : 8;
  const weight = depth <= 1 || parent?.kind === ARRAY ? 4 : length >= MIN_CONVINCING_ROWS ? 1 : 0.5;
  return isAncillaryName(name) ? weight / 8 : weight;
}

/** `{"columns": [...], "index": [...], "data": [[...], ...]}`. The names may be nested, and may be objects. */
export function namedArrayRows(parent: Outline): Reading | undefined {
  const tables = parent.children.filter(({ rows }) => rows?.rowKind === 'ARRAYS');
  const data = tables.find(({ name }) => isRowsName(name)) ?? (tables.length === 1 ? tables[0] : undefined);
  if (!data) return undefined;
  const header = headersUnder(parent, MAX_HEADER_DISTANCE).find(
    (node) =>
      node !== data &&
      (node.labels?.length === data.children.at(0)?.length ||
        (node.name === 'columns' && node.parent === parent && isRowsName(data.name))),
  );
  if (!header?.labels) return undefined;
  const index = parent.children.find(
    ({ name, kind, length }) => name === 'index' && kind === ARRAY && length === data.length,
  );
  const reading = {
    ...arrayRows(data),
    used: [data, header],
    score: scoreOf(data, data.length, header.length, HEADER_WEIGHT),
  };
  reading.layout = { ...reading.layout, names: header.labels };
  if (index?.isRangeIndex) return { ...reading, used: [data, header, index] };
  if (!index || data.childKinds !== ARRAY) return reading;
  const sources: ColumnSource[] = [
    { path: index.positions, gives: 'VALUE' },
    { path: data.positions, gives: 'VALUES' },
  ];
  const names = ['index', ...header.labels];
  const layout: JsonLayout = { location: { in: 'COLUMNS', sources }, rowKind: 'ARRAYS', names };
  return { ...reading, layout, used: [data, header, index] };
}

/** The nearest first. */
function headersUnder({ children }: Outline, levels: number): Outline[] {
  if (levels === 0) return [];
  const deeper = children.flatMap((child) => (child.kind === OBJECT ? headersUnder(child, levels - 1) : []));
  return [...children.filter(({ labels }) => labels), ...deeper];
}
