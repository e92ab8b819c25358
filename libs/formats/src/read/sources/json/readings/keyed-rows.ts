import { isAncillaryName, isEnvelopeName, isIdLike, isRowsName } from '../key-names.js';
import { type ColumnSource, EACH, type JsonLayout } from '../layout.js';
import type { Outline } from '../outline.js';
import { ARRAY, FLOAT, INTEGER, OBJECT } from '../scanner.js';
import type { RowKind } from '../sniff-json.js';
import {
  hasRecords,
  isOneType,
  keyOverlap,
  MIN_CONVINCING_ROWS,
  type Reading,
  scoreOf,
  WEAK_SCORE,
  widthOf,
} from './reading.js';

const ID_SHARE = 0.8;
const MAX_STRAY_SHARE = 0.1;
const MIN_GROUP_OVERLAP = 0.75;
// No record has this many fields that are all numbers under plain words.
const MIN_WORD_SERIES_ROWS = 1000;
const MIXED_TYPES_ODDS = 0.1;

const hasIdKeys = ({ children }: Outline): boolean =>
  children.length > 0 && children.filter(({ name }) => isIdLike(name)).length >= ID_SHARE * children.length;

/** How much more an object's keys look like the labels of rows than plain words do. */
const labelOdds = (node: Outline): number => (node.hasNumberKeys ? 4 : hasIdKeys(node) ? 1.4 : 1);

/** The readings of an object whose keys are data: each member is a row, a group of rows, or a column. */
export function keyedReadings(node: Outline): Reading[] {
  if (node.length === 0) return [];
  if (node.childKinds === ARRAY && node.children.every((child) => hasRecords(child) || child.length === 0))
    return [groupedRows(node)];
  if (!(node.childKinds & OBJECT)) return [keyedValues(node)];
  const [rows, columns] = [keyedRecords(node), keyedColumns(node)];
  if (!columns) return [rows];
  // An object of objects with the same keys is a table either way round.
  const odds = oddsOfRows(node);
  const score = Math.max(rows.score, columns.score);
  if (odds <= 1 && columns.score > 0)
    return [
      { ...columns, score },
      { ...rows, score: score * odds },
    ];
  return [rows, { ...columns, score: columns.score && rows.score / odds, isFallback: true }];
}

/** Columns have one type each, the labels of rows look like ids, and a table is usually longer than wide. */
function oddsOfRows(node: Outline): number {
  const [first] = node.children;
  if (first.isRangeIndex) return 0;
  const kindsAt = (at: number): number =>
    node.children.reduce((kinds, { children }) => kinds | (children.at(at)?.kind ?? 0), 0);
  const asRows = first.children.every((_, at) => isOneType(kindsAt(at))) ? 1 : MIXED_TYPES_ODDS;
  const asColumns = node.children.every(({ childKinds }) => isOneType(childKinds)) ? 1 : MIXED_TYPES_ODDS;
  const isLong = node.length >= MIN_CONVINCING_ROWS && node.length >= 2 * first.length;
  return ((isLong ? 1.5 : 0.9) * asRows * labelOdds(node)) / (asColumns * labelOdds(first));
}

function membersAsRows(node: Outline, rowKind: RowKind, score: number, strays: Outline[] = []): Reading {
  const skipped = new Set(strays.map(({ index }) => index));
  const layout: JsonLayout = {
    location: { in: 'PATH', path: node.positions, rows: 'MEMBERS', skipped },
    rowKind,
    hasKeyColumn: !node.isRangeIndex,
  };
  const used = strays.length > 0 ? node.children.filter(({ index }) => !skipped.has(index)) : [node];
  return { node, form: 'KEYED', layout, rowCount: node.length - strays.length, used, score };
}

/** `{"k1": {...}, "k2": {...}}`. */
function keyedRecords(node: Outline): Reading {
  const candidates = node.children.filter(({ name }) => !isEnvelopeName(name));
  const hasIds = candidates.filter(({ name }) => isIdLike(name)).length > ID_SHARE * candidates.length;
  const isStray = ({ kind, name }: Outline): boolean => kind !== OBJECT || (hasIds && isEnvelopeName(name));
  const [strays, records] = [node.children.filter(isStray), node.children.filter((child) => !isStray(child))];
  const count = node.length - strays.length;
  const fields = strays.filter(({ kind, name }) => kind !== 0 && !isEnvelopeName(name));
  const isTable =
    fields.length <= (hasIds ? MAX_STRAY_SHARE * count : 0) &&
    keyOverlap(records) >= (hasIds ? 0.1 : 0.5) &&
    // The sections of a code book have codes for keys.
    (hasIds || !records.some((record) => record.length > 0 && record.hasNumberKeys));
  if (!isTable) return membersAsRows(node, 'OBJECTS', 0, strays);
  const weight = isRowsName(node.name) ? 8 : hasIds ? 2 : 0.25;
  const score = scoreOf(node, count, widthOf(records[0]), weight);
  if (hasIds || count >= MIN_CONVINCING_ROWS) return membersAsRows(node, 'OBJECTS', score, strays);
  // Such as "home" and "work", or "small", "medium" and "large".
  if (count === 2) return { ...membersAsRows(node, 'OBJECTS', widthOf(node), strays), isFallback: true };
  return membersAsRows(node, 'OBJECTS', Math.min(score, WEAK_SCORE), strays);
}

/** `{"a": {"0": 1, "1": 2}, "b": {"0": 3, "1": 4}}`, as pandas writes it. */
function keyedColumns(node: Outline): Reading | undefined {
  const { children } = node;
  const first = children.at(0);
  if (!first?.length || node.childKinds !== OBJECT) return undefined;
  if (!children.every(({ kind, keyHash }) => kind === OBJECT && keyHash === first.keyHash)) return undefined;
  const sources = children.map(({ positions }): ColumnSource => ({ path: positions, gives: 'VALUE' }));
  const names = children.map(({ name }) => name);
  if (!first.isRangeIndex) {
    sources.unshift({ path: first.positions, gives: 'KEY' });
    names.unshift('index');
  }
  const isTable =
    first.isRangeIndex ||
    (children.length > 1 &&
      (first.hasNumberKeys || children.every(({ childKinds }) => isOneType(childKinds))));
  const score = isTable ? scoreOf(node, first.length, children.length, labelOdds(first) ** 2 / 4) : 0;
  const isConvincing = first.length >= MIN_CONVINCING_ROWS || first.isRangeIndex;
  return {
    node,
    form: 'COLUMNS',
    layout: { location: { in: 'COLUMNS', sources }, rowKind: 'ARRAYS', names },
    rowCount: first.length,
    used: children,
    score: isConvincing ? score : Math.min(score, WEAK_SCORE),
  };
}

/** `{"York": [{...}, ...], "Bath": [{...}, ...]}`. */
function groupedRows(node: Outline): Reading {
  const groups = node.children;
  const firstRecords = groups.flatMap(({ children }) => children.slice(0, 1));
  const rowCount = groups.reduce((sum, { length }) => sum + length, 0);
  const isTable =
    keyOverlap(firstRecords) >= MIN_GROUP_OVERLAP &&
    !groups.some(({ name }) => isRowsName(name) || isAncillaryName(name));
  const weight = isRowsName(node.name) ? 8 : rowCount >= MIN_CONVINCING_ROWS ? 1 : 0.5;
  return {
    node,
    form: 'KEYED',
    layout: {
      location: { in: 'PATH', path: [...node.positions, EACH], rows: 'ELEMENTS' },
      rowKind: 'OBJECTS',
      hasKeyColumn: true,
    },
    rowCount,
    used: [node],
    score: isTable ? scoreOf(node, rowCount, widthOf(firstRecords[0]), weight) : 0,
  };
}

/** `{"2024-01-01": 1.5, ...}`, or `{"2024-01-01": [1.5, 3], ...}`. Codes with their labels stay a code book. */
function keyedValues(node: Outline): Reading {
  const { childKinds, children, length } = node;
  const hasLabels = node.hasNumberKeys && length >= MIN_CONVINCING_ROWS;
  if (childKinds === ARRAY) {
    const width = children.at(0)?.length ?? 0;
    const isTable =
      hasLabels && length > width && children.every((child) => child.length === width && !child.rows);
    // It outweighs the same arrays read as columns.
    return membersAsRows(node, 'ARRAYS', isTable ? scoreOf(node, length, width, 2) : 0);
  }
  const isSeries =
    (childKinds & (INTEGER | FLOAT)) !== 0 &&
    isOneType(childKinds) &&
    (hasLabels || length >= MIN_WORD_SERIES_ROWS);
  return membersAsRows(node, 'VALUES', isSeries ? scoreOf(node, length, 1, 0.5) : 0);
}
