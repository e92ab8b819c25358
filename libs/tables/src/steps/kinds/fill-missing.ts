import { type Cell, type Column, findColumn, type StepOf } from '#contract';
import { toCell } from '../../columns/cells.js';
import { typed } from '../../columns/column-types.js';
import { identifier } from '../../sql/quoting.js';
import { chooseTargets, NUMERIC, requireType } from '../choose-columns.js';
import { fillColumn } from '../fill-column.js';
import { metricOf } from '../metrics.js';
import { type Computed, hiddenName, numbered, type Relation, withColumns } from '../relation.js';
import type { StepContext, StepKind } from '../step-context.js';

type Strategy = Exclude<StepOf<'fillMissing'>['strategy'], 'CONSTANT'>;

const MAX_REPORTED_GROUPS = 1000;

export const fillMissing: StepKind<'fillMissing'> = async (step, input, context) => {
  const { strategy, groupBy = [] } = step;
  const keys = groupBy.map((name) => findColumn(input.columns, name));
  const filled: Computed[] = [];
  let joined = keys.length > 0 ? numbered(input) : input;

  for (const column of chooseTargets(input.columns, step)) {
    if (strategy === 'MEAN') requireType(column, NUMERIC, 'Use MODE or a constant.');
    const choices = [identifier(column.name)];
    let value = step.value ?? null;
    if (strategy !== 'CONSTANT') {
      // With groups, this is the fallback for a group that has no values.
      const [[overall] = [null]] = await context.learnRows(learningSql(strategy, column, [], input));
      value = toCell(overall);
      context.report.learned.push({ column: column.name, group: null, value });
      if (keys.length > 0) {
        const join = await learnByGroup(strategy, column, keys, input, context);
        choices.push(identifier(hiddenName()));
        joined = {
          ...joined,
          from: `(SELECT data.*, learned.value AS ${choices[1]} FROM ${joined.from} data ${join})`,
        };
      }
    }
    filled.push(await fillColumn(column, choices, { value, isMean: strategy === 'MEAN' }, input, context));
  }
  return withColumns(joined, filled);
};

/** A row for each group that has values: the keys as k0, k1…, and `value`. */
function learningSql(strategy: Strategy, column: Column, keys: readonly Column[], input: Relation): string {
  const value = identifier(column.name);
  const grouped = keys.map((key, index) => `${identifier(key.name)} AS k${index}, `).join('');
  // One NaN or infinity would make the mean useless as a fill value.
  const isUsable =
    column.type === 'FLOAT' && strategy !== 'MODE' ? `isfinite(${value})` : `${value} IS NOT NULL`;
  const rows = `FROM ${input.from} WHERE ${isUsable} GROUP BY ALL`;
  if (strategy !== 'MODE')
    return `SELECT ${grouped}${metricOf({ fn: strategy, column: column.name }, [column]).sql} AS value ${rows}`;
  const partition =
    keys.length > 0 ? `PARTITION BY ${keys.map((_key, index) => `k${index}`).join(', ')}` : '';
  return `SELECT * EXCLUDE (n) FROM (SELECT ${grouped}${value} AS value, count(*) AS n ${rows})
    QUALIFY row_number() OVER (${partition} ORDER BY n DESC, ${typed(column, 'value')}) = 1`;
}

/** Returns the join that finds each row's fill value. */
async function learnByGroup(
  strategy: Strategy,
  column: Column,
  keys: readonly Column[],
  input: Relation,
  context: StepContext,
): Promise<string> {
  const learned = await context.learn(learningSql(strategy, column, keys, input));
  for (const row of await context.engine.rows(
    `SELECT * FROM ${learned} ORDER BY ALL LIMIT ${MAX_REPORTED_GROUPS}`,
  )) {
    const cells: Cell[] = row.map(toCell);
    const group = Object.fromEntries(keys.map((key, index) => [key.name, cells[index]]));
    context.report.learned.push({ column: column.name, group, value: cells[keys.length] });
  }
  const matches = keys.map(
    (key, index) => `data.${identifier(key.name)} IS NOT DISTINCT FROM learned.k${index}`,
  );
  return `LEFT JOIN ${learned} learned ON ${matches.join(' AND ')}`;
}
