import type { DuckDBValue } from '@duckdb/node-api';
import type { Cell, Column, TopValue } from '#contract';
import { toCell } from '../columns/cells.js';
import type { Engine } from '../engine/engine.js';
import { isFiniteSql } from './frequencies.js';
import { codeKindOf, isDateCell } from './sentinel-codes.js';
import type { Summary } from './summaries.js';

/** A column's lowest or highest values, from the outside in. */
type End = TopValue[];

const MAX_CODES_PER_END = 3;
const MIN_ROWS = 5;
const MIN_SPIKE_ROWS = 3;
const MIN_SPIKE_SHARE = 0.01;
const MIN_DISTINCT = 10;
// A spike has this many times the rows of the next value, and is this many average steps away from it.
const SPIKE_HEIGHT = 3;
const SPIKE_STEPS = 5;
const INNER_SPIKE_HEIGHT = 10;
// In widths of the range of the other values.
const LONE_GAP = 3;

const positionOf = (cell: Cell): number => (isDateCell(cell) ? Date.parse(cell.slice(0, 10)) : Number(cell));
const rowsOf = (values: readonly TopValue[]): number => values.reduce((sum, { count }) => sum + count, 0);

/** For each column, the values that seem to stand for "missing", such as -9999. */
export async function readSentinels(
  engine: Engine,
  batch: readonly Column[],
  summaries: readonly Summary[],
  topValues: readonly TopValue[][],
): Promise<TopValue[][]> {
  const suspects = summaries.flatMap(({ min, max, finiteCount }, c) =>
    finiteCount >= MIN_ROWS && [min, max].some((end) => codeKindOf(toCell(end))) ? [c] : [],
  );
  const lows = await readEnds(engine, batch, suspects, 'ASC');
  const highs = await readEnds(engine, batch, suspects, 'DESC');
  return summaries.map((summary, c) => {
    const outer = [...codesAt(lows[c], highs[c], summary), ...codesAt(highs[c], lows[c], summary)];
    const found = [...outer, ...innerSpikes(topValues[c], summary)];
    return found.filter(({ value }, at) => found.findIndex((other) => other.value === value) === at);
  });
}

async function readEnds(
  engine: Engine,
  batch: readonly Column[],
  suspects: readonly number[],
  direction: 'ASC' | 'DESC',
): Promise<End[]> {
  const ends = batch.map((): End => []);
  if (suspects.length === 0) return ends;
  const [order, limit] = [`ORDER BY v ${direction}`, MAX_CODES_PER_END + 1];
  const leading =
    batch.length === 1
      ? `${order} LIMIT ${limit}`
      : `QUALIFY row_number() OVER (PARTITION BY c ${order}) <= ${limit}`;
  const rows = await engine.rows<[number, DuckDBValue, bigint]>(`
    SELECT c, v, n
    FROM (SELECT * FROM frequencies WHERE c IN (${suspects.join(', ')}) AND ${isFiniteSql(batch[0])} ${leading}) ${order}`);
  for (const [c, value, count] of rows) ends[c].push({ value: toCell(value), count: Number(count) });
  return ends;
}

/** The longest run of codes at one end that stands apart from the other values. */
function codesAt(end: End, opposite: End, summary: Summary): TopValue[] {
  const farEnd = opposite.find(({ value }) => codeKindOf(value) !== 'USUAL');
  let found: TopValue[] = [];
  for (let count = 1; farEnd && count < end.length && codeKindOf(end[count - 1].value); count++) {
    if (standsApart(end.slice(0, count), end[count], farEnd, summary)) found = end.slice(0, count);
  }
  return found;
}

/** `next` and `farEnd` are the nearest and the farthest of the other values. */
function standsApart(
  codes: End,
  next: TopValue,
  farEnd: TopValue,
  { distinct, finiteCount }: Summary,
): boolean {
  const innermost = codes[codes.length - 1].value;
  const [code, near, far] = [innermost, next.value, farEnd.value].map(positionOf);
  const [gap, range, rows] = [Math.abs(near - code), Math.abs(far - near), rowsOf(codes)];
  const isUsual = codeKindOf(innermost) === 'USUAL';
  if (isDateCell(innermost)) return gap > range && (isUsual || rows >= MIN_SPIKE_ROWS);
  // Prices end in nines too.
  if (code > 0 && [next, farEnd].every(({ value }) => /9$/.test(String(value)))) return false;
  const others = distinct - codes.length;
  if (others < 2) return isUsual && code < 0;
  const isSpike = rows >= MIN_SPIKE_ROWS && rows >= SPIKE_HEIGHT * next.count;
  const isFar = gap >= (SPIKE_STEPS * range) / (others - 1);
  const isOnlyNegative = code < 0 && near >= 0;
  if (isUsual) return isOnlyNegative || gap >= (rows > 1 ? 1 : LONE_GAP) * range || (isSpike && isFar);
  if (rows < MIN_SPIKE_ROWS) return false;
  if (gap >= LONE_GAP * range || (isSpike && gap >= range && others >= MIN_DISTINCT)) return true;
  const isFrequent = isSpike && rows >= MIN_SPIKE_SHARE * finiteCount && others >= MIN_DISTINCT;
  return isFrequent && (isOnlyNegative || (code < 0 && isFar));
}

/** A code such as 9999 among incomes is no extreme, but is far more frequent than any other value except 0. */
function innerSpikes(topValues: readonly TopValue[], { finiteCount }: Summary): TopValue[] {
  const isLongCode = ({ value }: TopValue): boolean =>
    codeKindOf(value) === 'USUAL' && (Number(value) < 0 || Number(value) >= 9999);
  const rival = topValues.find((top) => !isLongCode(top) && top.value !== 0);
  const minRows = Math.max(INNER_SPIKE_HEIGHT * (rival?.count ?? Infinity), MIN_SPIKE_SHARE * finiteCount);
  return topValues.filter((top) => isLongCode(top) && top.count >= minRows);
}
