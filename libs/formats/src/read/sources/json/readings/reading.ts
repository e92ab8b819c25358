import { isMetadataName } from '../key-names.js';
import type { JsonLayout } from '../layout.js';
import type { Outline } from '../outline.js';
import { ARRAY, BOOLEAN, FLOAT, INTEGER, OBJECT, STRING } from '../scanner.js';

export interface JsonDocument {
  /** The outline of the file's first value. */
  root: Outline;
  /** Whether more values follow. */
  isSequence: boolean;
  /** The layout in which each of those values, or each element of an array, is a row. */
  atTop: JsonLayout;
}

/** One way to read a table out of a document. */
export interface Reading {
  node: Outline;
  /** What the node's children are. For RECORD they are the fields of a single row. */
  form: 'ELEMENTS' | 'KEYED' | 'COLUMNS' | 'RECORD';
  layout: JsonLayout;
  rowCount: number;
  /** The values that are in the table. */
  used: readonly Outline[];
  /** About the number of cells, weighted by how much the values look like a table. 0 if they do not. */
  score: number;
  /** Set if it is only worth naming as an alternative. */
  isFallback?: boolean;
}

/** Less than one field of a record: such a reading wins only if the document holds nothing else. */
export const WEAK_SCORE = 0.9;
/** Fewer things of one shape than this are as likely to be parts of one record. */
export const MIN_CONVINCING_ROWS = 5;

/** The first row counts half, since it repeats nothing. */
export function scoreOf(node: Outline, rowCount: number, width: number, weight: number): number {
  const score = Math.max(0, rowCount - 0.5) * Math.max(1, width) * weight;
  return isInMetadata(node) ? Math.min(score, WEAK_SCORE / 2) : score;
}

export const isInMetadata = ({ lineage }: Outline): boolean =>
  lineage.some(({ kind, name }) => kind === OBJECT && isMetadataName(name));

/** The number of columns that a record flattens to. */
export const widthOf = ({ kind, length, children }: Outline): number =>
  kind === OBJECT ? children.reduce((sum, child) => sum + widthOf(child) - 1, length) : 1;

export const isOneType = (kinds: number): boolean =>
  [BOOLEAN, INTEGER | FLOAT, STRING, ARRAY, OBJECT].filter((type) => kinds & type).length <= 1;

export const hasRecords = ({ rows }: Outline): boolean => rows?.rowKind === 'OBJECTS';

/** From 0 for objects that share no key, to 1 for objects that all have the same keys. */
export function keyOverlap(objects: readonly Outline[]): number {
  const keys = objects.filter(({ children }) => children.length > 0).map(({ children }) => children);
  const all = keys.flat();
  const distinct = new Set(all.map(({ name }) => name)).size;
  return keys.length < 2 ? 0 : (all.length - distinct) / ((keys.length - 1) * distinct);
}

export const byScore = (a: Reading, b: Reading): number => b.score - a.score;

export function recordReading(node: Outline, score: number): Reading {
  const location: JsonLayout['location'] = node.parent
    ? { in: 'PATH', path: node.positions, rows: 'ITSELF' }
    : { in: 'ONE_OBJECT' };
  return { node, form: 'RECORD', layout: { location, rowKind: 'OBJECTS' }, rowCount: 1, used: [node], score };
}
