import { isEnvelopeName, isRowsName } from '../key-names.js';
import { MAX_WRAPPER_ELEMENTS, type Outline } from '../outline.js';
import { ARRAY, OBJECT } from '../scanner.js';
import { arrayRows, namedArrayRows } from './array-rows.js';
import { keyedReadings } from './keyed-rows.js';
import { parallelArrays } from './parallel-arrays.js';
import { byScore, hasRecords, MIN_CONVINCING_ROWS, type Reading, WEAK_SCORE } from './reading.js';

/** The tables in a value, and how much else it holds. */
export interface Candidates {
  readings: Reading[];
  /** The values outside those tables, the envelope aside. It is the score of reading the value as one record. */
  fieldCount: number;
}

// A lone record in a list wraps a table that has this many rows for each of the record's other fields.
const ROWS_PER_WRAPPER_FIELD = 4;

export const bestOf = (readings: readonly Reading[]): Reading | undefined =>
  readings
    .filter(({ score, isFallback }) => score > 0 && !isFallback)
    .sort(byScore)
    .at(0);

/** Every way to read the node's own children as a table, however unlikely. */
export function readingsAt(node: Outline): Reading[] {
  if (node.kind === ARRAY) return [arrayRows(node)];
  if (node.kind !== OBJECT) return [];
  return [namedArrayRows(node) ?? parallelArrays(node) ?? [], keyedReadings(node)].flat();
}

/** `taken` has the values that are already in a table. A list inside a table's rows is no table of its own. */
export function candidatesIn(node: Outline, taken: Set<Outline> = new Set()): Candidates {
  if (taken.has(node)) return { readings: [], fieldCount: 0 };
  const readings = readingsAt(node).filter(({ score }) => score > 0);
  if (node.kind === ARRAY) return candidatesInArray(node, readings, taken);
  if (node.kind !== OBJECT) return { readings, fieldCount: 1 };
  const best = bestOf(readings);
  for (const used of best?.used ?? []) taken.add(used);
  if (taken.has(node)) return { readings, fieldCount: 0 };
  const inside = candidatesAmong(node.children, taken);
  const unseen = best ? 0 : node.length - node.children.length;
  return { readings: [...readings, ...inside.readings], fieldCount: inside.fieldCount + unseen };
}

function candidatesAmong(nodes: readonly Outline[], taken: Set<Outline>): Candidates {
  const found = nodes.map((node) => candidatesIn(node, taken));
  return {
    readings: found.flatMap(({ readings }) => readings),
    fieldCount: found.reduce(
      (sum, { fieldCount }, at) => sum + (isEnvelopeName(nodes[at].name) ? 0 : fieldCount),
      0,
    ),
  };
}

/** A short array may be a wrapper, as in `[{"page": 1}, [...]]` and `[{"data": [...]}]`. */
function candidatesInArray(node: Outline, own: Reading[], taken: Set<Outline>): Candidates {
  const isTable = bestOf(own) !== undefined || (node.length === 0 && isRowsName(node.name));
  const asRows = { readings: own, fieldCount: isTable ? 0 : 1 };
  if (!node.rows || node.length > MAX_WRAPPER_ELEMENTS) return asRows;
  const inside = candidatesAmong(node.children, taken);
  if (isTuple(node)) return inside;
  const holders = node.children.filter((child) =>
    inside.readings.some((r) => r.node.lineage.includes(child)),
  );
  const best = bestOf(inside.readings);
  if (node.childKinds !== OBJECT || holders.length !== 1 || !best || best.score <= WEAK_SCORE) return asRows;
  if (best.form === 'COLUMNS' && best.rowCount < MIN_CONVINCING_ROWS) return asRows;
  const hasId = holders[0].children.some(({ name }) => /^_?id$/i.test(name));
  const isLarge = node.length === 1 && best.rowCount > ROWS_PER_WRAPPER_FIELD * inside.fieldCount;
  const isNamed = best.form === 'COLUMNS' || isRowsName(best.node.name);
  if (inside.fieldCount === 0 || (isLarge && isNamed && node.parent && !hasId)) {
    const rows = own.map((reading) => ({ ...reading, score: inside.fieldCount, isFallback: true }));
    return { readings: [...inside.readings, ...rows], fieldCount: 0 };
  }
  return isLarge ? { ...asRows, readings: [...own, { ...best, isFallback: true }] } : asRows;
}

/** Whether one element is a list of records, and the others are not lists. */
export function isTuple({ children, length }: Outline): boolean {
  const arrays = children.filter(({ kind }) => kind === ARRAY);
  if (length > MAX_WRAPPER_ELEMENTS || arrays.length !== 1) return false;
  const others = children.filter(({ kind }) => kind === OBJECT);
  const hasEnvelope = others.some((other) => other.children.some(({ name }) => isEnvelopeName(name)));
  return (
    (hasRecords(arrays[0]) && others.length <= 1) || (hasEnvelope && (hasRecords(arrays[0]) || length === 2))
  );
}
