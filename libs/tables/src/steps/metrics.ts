import { type Column, findColumn, type Metric } from '#contract';
import { identifier } from '../sql.js';
import { NUMERIC, requireType } from './choose-columns.js';
import type { Computed } from './relation.js';

/** The metric as an aggregate, over the rows that meet a condition. */
export function metricOf(
  { fn, column: name, probability = 0.5, as }: Metric,
  columns: readonly Column[],
  only: string = 'true',
): Computed {
  const filter = only === 'true' ? '' : ` FILTER (${only})`;
  if (name === undefined) return { name: as ?? 'count', type: 'INTEGER', sql: `count(*)${filter}` };
  const column = findColumn(columns, name);
  const named = { name: as ?? `${fn === 'QUANTILE' ? `quantile_${probability}` : fn.toLowerCase()}_${name}` };
  const isBoolean = column.type === 'BOOLEAN';
  const value = identifier(name);
  const of = (aggregate: string, argument: string = value): string => `${aggregate}(${argument})${filter}`;
  if (fn === 'COUNT') return { ...named, type: 'INTEGER', sql: of('count') };
  if (fn === 'DISTINCT') return { ...named, type: 'INTEGER', sql: of('count', `DISTINCT ${value}`) };
  if (fn === 'MIN' || fn === 'MAX') return { ...column, ...named, sql: of(fn.toLowerCase()) };
  if (fn === 'MEDIAN' || fn === 'QUANTILE') {
    requireType(column, [...NUMERIC, 'DATE', 'TIME', 'TIMESTAMP']);
    // As a DECIMAL, the probability gives the rank ceil(p·n) with no rounding.
    return { ...column, ...named, sql: of('quantile_disc', `${value}, ${probability.toFixed(12)}`) };
  }

  requireType(column, [...NUMERIC, 'BOOLEAN']);
  const number = isBoolean ? `CAST(${value} AS INTEGER)` : value;
  if (fn === 'STDDEV') return { ...named, type: 'FLOAT', sql: stddevSql(column, number, of) };
  // A compensated sum keeps the last digits, but turns an infinity into NaN.
  const sum =
    column.type === 'FLOAT' ? `if(isfinite(${of('sum')}), ${of('fsum')}, ${of('sum')})` : of('sum', number);
  if (fn === 'MEAN') return { ...named, type: 'FLOAT', sql: `CAST(${sum} AS DOUBLE) / ${of('count')}` };
  return isBoolean || column.type === 'INTEGER'
    ? { ...named, type: 'INTEGER', sql: `CAST(${sum} AS BIGINT)` }
    : { ...column, ...named, sql: sum };
}

/** DuckDB fails on a value that is not finite. The answer for such a group is NaN. */
function stddevSql(
  { type }: Column,
  number: string,
  of: (aggregate: string, argument: string) => string,
): string {
  if (type !== 'FLOAT') return of('stddev_samp', number);
  return `if(${of('bool_and', `isfinite(${number})`)} IS FALSE, 'NaN', ${of('stddev_samp', `if(isfinite(${number}), ${number}, NULL)`)})`;
}
