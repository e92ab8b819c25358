import { type Column, findColumn, type Metric, quote } from '#contract';
import { typed } from '../columns/column-types.js';
import { identifier, literal } from '../sql/quoting.js';
import { NUMERIC, requireType } from './choose-columns.js';
import { FLOAT_METRICS } from './float-metrics.js';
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
  if (fn === 'MIN' || fn === 'MAX')
    return { ...column, ...named, sql: of(fn.toLowerCase(), typed(column, value)) };
  if (fn === 'MEDIAN' || fn === 'QUANTILE') {
    requireType(column, [...NUMERIC, 'DATE', 'TIME', 'TIMESTAMP']);
    // As a DECIMAL, the probability gives the rank ceil(p·n) with no rounding.
    return { ...column, ...named, sql: of('quantile_disc', `${value}, ${probability.toFixed(12)}`) };
  }

  requireType(column, [...NUMERIC, 'BOOLEAN']);
  const number = isBoolean ? `CAST(${value} AS INTEGER)` : value;
  if (column.type === 'FLOAT') return { ...named, type: 'FLOAT', sql: FLOAT_METRICS[fn](value, of) };
  if (fn === 'STDDEV') return { ...named, type: 'FLOAT', sql: of('stddev_samp', number) };
  const sum = of('sum', number);
  if (fn === 'MEAN') return { ...named, type: 'FLOAT', sql: `CAST(${sum} AS DOUBLE) / ${of('count')}` };
  if (column.type === 'DECIMAL') return { ...column, ...named, sql: sum };
  const problem = `The sum of column ${quote(name)} is too large for an INTEGER. Cast the column to FLOAT, or sum it in a query job.`;
  const fits = `${sum} IS NULL OR TRY_CAST(${sum} AS BIGINT) IS NOT NULL`;
  return {
    ...named,
    type: 'INTEGER',
    sql: `CAST(if(${fits}, ${sum}, error(${literal(problem)})) AS BIGINT)`,
  };
}
