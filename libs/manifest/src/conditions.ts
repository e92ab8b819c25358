import type { Interval } from './file-stats.js';
import { type Range, statsOfColumn } from './table.js';

export type Comparison = '<' | '<=' | '=' | '>=' | '>';

/** The part of a filter that bounds can decide. Every row that the filter keeps meets it. */
export type Condition =
  | { all: Condition[] }
  | { any: Condition[] }
  | { column: string; isMissing: boolean }
  /** The value is somewhere in the interval. */
  | { column: string; comparison: Comparison; value: Interval };

export const ALWAYS: Condition = { all: [] };

export const columnsIn = (condition: Condition): string[] =>
  'column' in condition
    ? [condition.column]
    : ('all' in condition ? condition.all : condition.any).flatMap(columnsIn);

/** False only if no row of the range can meet the condition. */
export function mayMatch(range: Range, condition: Condition): boolean {
  if ('all' in condition) return condition.all.every((part) => mayMatch(range, part));
  if ('any' in condition) return condition.any.some((part) => mayMatch(range, part));
  const stats = statsOfColumn(range, condition.column);
  if (stats === undefined) return true;
  if ('isMissing' in condition && condition.isMissing) return stats?.hasMissing !== false;
  if (stats === null || stats.hasValues === false) return false;
  const { bounds } = stats;
  if (!('value' in condition) || bounds?.kind !== condition.value.kind) return true;
  const [toLowest, toHighest] = [
    compare(bounds.max, condition.value.min),
    compare(bounds.min, condition.value.max),
  ];
  const outcomes = {
    '<': toHighest < 0,
    '<=': toHighest <= 0,
    '=': toHighest <= 0 && toLowest >= 0,
    '>=': toLowest >= 0,
    '>': toLowest > 0,
  };
  return outcomes[condition.comparison];
}

/** Text is ordered by its UTF-8 bytes, as in Parquet and DuckDB. */
const compare = (one: number | string, other: number | string): number =>
  typeof one === 'string'
    ? Buffer.compare(Buffer.from(one), Buffer.from(String(other)))
    : one - Number(other);
