import { AssayError, type Cell, type Column, findColumn, quote } from '#contract';
import { toCell } from '../../columns/cells.js';
import { typed } from '../../columns/column-types.js';
import { UniqueNames } from '../../columns/unique-names.js';
import { identifier } from '../../sql/quoting.js';
import { cellSql } from '../cell-sql.js';
import { requireDistinctNames } from '../choose-columns.js';
import { metricOf } from '../metrics.js';
import { asIs, type Computed, orderBy, type Relation, selectList, toColumn, withRows } from '../relation.js';
import { ColumnsUnknownYet, type StepContext, type StepKind } from '../step-context.js';

const MAX_PIVOT_VALUES = 1000;

export const aggregate: StepKind<'aggregate'> = ({ groupBy, metrics }, input) =>
  grouped(
    input,
    groupBy,
    metrics.map((metric) => metricOf(metric, input.columns)),
  );

export const pivot: StepKind<'pivot'> = async (step, input, context) => {
  const column = findColumn(input.columns, step.column);
  const checked = grouped(input, step.groupBy, [metricOf(step.metric, input.columns)]);
  const names = new UniqueNames(checked.columns.slice(0, -1).map(({ name }) => name));
  const metrics: Computed[] = [];
  for (const value of step.values ?? (await learnValues(column, input, context))) {
    const only = `${identifier(column.name)} IS NOT DISTINCT FROM ${await cellSql(context.session, value, column)}`;
    const label =
      (typeof value === 'string' ? value : JSON.stringify(value)).replace(/\p{Cc}+/gu, ' ').trim() || 'empty';
    metrics.push({
      ...metricOf(step.metric, input.columns, only),
      name: names.claim(step.metric.as ? `${step.metric.as}_${label}` : label),
    });
  }
  return grouped(input, step.groupBy, metrics);
};

/** One row for each group, in the order of the keys. */
function grouped(input: Relation, groupBy: readonly string[], metrics: readonly Computed[]): Relation {
  const keys = groupBy.map((name) => findColumn(input.columns, name));
  const columns = [...keys.map(asIs), ...metrics];
  if (columns.length === 0)
    throw new AssayError('TOO_FEW_ROWS', 'there are no rows, and so no columns to make.');
  requireDistinctNames(columns, 'Give the metric another name with `as`.');
  const order = orderBy(keys.map((column) => ({ column, descending: false })));
  const grouping = keys.length > 0 ? ` GROUP BY ${keys.map((_key, index) => index + 1).join(', ')}` : '';
  return withRows(input, `SELECT ${selectList([...columns, ...order])} FROM ${input.from}${grouping}`, {
    columns: columns.map(toColumn),
    order,
    needsMaterializing: true,
  });
}

async function learnValues(column: Column, input: Relation, context: StepContext): Promise<Cell[]> {
  if (!context.hasData) throw new ColumnsUnknownYet();
  const rows = await context.learnRows(
    `SELECT * FROM (SELECT DISTINCT ${identifier(column.name)} AS value FROM ${input.from}) ORDER BY ${typed(column, 'value')} NULLS LAST LIMIT ${MAX_PIVOT_VALUES + 1}`,
  );
  if (rows.length > MAX_PIVOT_VALUES) {
    throw new AssayError(
      'TOO_LARGE',
      `column ${quote(column.name)} has more than ${MAX_PIVOT_VALUES} values. List those you want in \`values\`.`,
    );
  }
  const values = rows.map(([value]) => toCell(value));
  context.report.learned = values.map((value) => ({ column: column.name, group: null, value }));
  return values;
}
