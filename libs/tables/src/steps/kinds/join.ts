import { AssayError, type Column, findColumn, quote } from '#contract';
import {
  convertSql,
  equalityKeys,
  isSameType,
  NO_EXTENT,
  type Operand,
  requireCommonType,
  scalarTypeOf,
  widen,
} from '../../common-type/index.js';
import { identifier } from '../../sql/quoting.js';
import { requireDistinctNames } from '../choose-columns.js';
import { lookupJoin } from '../lookup-join.js';
import { CAST_FIRST, operandsOf } from '../operands.js';
import {
  asIs,
  type Computed,
  hasSourceRows,
  keepWhere,
  numbered,
  project,
  type Relation,
  selectList,
  toColumn,
  withRows,
} from '../relation.js';
import type { StepContext, StepKind } from '../step-context.js';

type KeyOperand = Operand & { sql: string };

const onLeft = ({ name }: { name: string }): string => `l.${identifier(name)}`;
const onRight = ({ name }: { name: string }): string => `r.${identifier(name)}`;

/** Rows keep the left table's order, then the right one's. A missing key matches nothing. */
export const join: StepKind<'join'> = async (step, input, context) => {
  const { how, suffix } = step;
  const other = context.table(step.dataset);
  const keys = step.on.map((name, index) =>
    pair(
      findColumn(input.columns, name),
      findColumn(other.columns, step.rightOn?.[index] ?? name, `in ${quote(step.dataset)}`),
    ),
  );
  const lefts = await operandsOf(
    context,
    input,
    keys.map((key) => [key.left, key.common]),
  );
  const rights = await operandsOf(
    context,
    other,
    keys.map((key) => [key.right, key.common]),
  );
  const operands = keys.map((key, at): KeyOperand[] => [
    { ...lefts[at], sql: onLeft(key.left) },
    { ...rights[at], sql: onRight(key.right) },
  ]);
  const matches = operands.map((both) => equalityKeys(both).join(' = ')).join(' AND ');
  const matching = (left: Relation, kind: string): string =>
    `SELECT l.* FROM ${left.from} l ${kind} JOIN ${other.from} r ON ${matches}`;
  const taken = new Set(input.columns.map(({ name }) => name.toLowerCase()));
  const added = (sqlOf: (column: Column) => string): Computed[] =>
    other.columns
      .filter((column) => !keys.some((key) => key.right === column))
      .map((column) => ({
        ...column,
        name: taken.has(column.name.toLowerCase()) ? column.name + suffix : column.name,
        sql: sqlOf(column),
      }));

  const canUseLookup = !context.isRemote && keys.length === 1 && (how === 'LEFT' || how === 'INNER');
  const lookup = canUseLookup && (await lookupJoin(context.session, input, other, keys[0]));
  if (lookup) {
    const columns = [...input.columns.map(asIs), ...added(lookup.valueSql)];
    requireDistinctNames(columns, 'Choose another suffix.');
    return project(
      how === 'LEFT' ? lookup.rows : context.dropped(input, keepWhere(lookup.rows, lookup.hasMatch)),
      columns,
    );
  }

  const left = numbered(input);
  if (how === 'SEMI' || how === 'ANTI') return context.dropped(input, withRows(left, matching(left, how)));
  if (how === 'INNER' || how === 'RIGHT') {
    [context.report.droppedRowCount] = await context.measure(withRows(input, matching(input, 'ANTI')), [
      'count(*)',
    ]);
  }

  const right = numbered(other);
  const mayLackLeft = how === 'RIGHT' || how === 'FULL';
  const columns: Computed[] = [
    ...input.columns.map((column) => {
      const at = mayLackLeft ? keys.findIndex((key) => key.left === column) : -1;
      return at < 0 ? { ...column, sql: onLeft(column) } : mergedKey(keys[at].common, operands[at], how);
    }),
    ...added(onRight),
  ];
  requireDistinctNames(columns, 'Choose another suffix.');
  const order = [...left.order, ...right.order];
  const values = selectList([...columns, ...order.map(({ name }) => ({ name, sql: identifier(name) }))]);
  const joined = withRows(
    input,
    `SELECT ${values} FROM ${left.from} l ${how} JOIN ${right.from} r ON ${matches}`,
    {
      columns: columns.map(toColumn),
      order,
    },
  );
  // With the same rows, only the added columns need to be written.
  const mayShare = how === 'LEFT' && input.source.table.origins !== undefined && hasSourceRows(input);
  const rightKeys = operands.map((both) => equalityKeys(both)[1]);
  return mayShare && (await isUnique(context, other, rightKeys))
    ? { ...joined, rows: input.rows, source: input.source }
    : joined;
};

async function isUnique(
  { engine }: StepContext,
  { from }: Relation,
  keys: readonly string[],
): Promise<boolean> {
  const present = keys.map((key) => `(${key}) IS NOT NULL`).join(' AND ');
  const repeated = `SELECT 1 FROM ${from} r WHERE ${present} GROUP BY ${keys.join(', ')} HAVING count(*) > 1 LIMIT 1`;
  return (await engine.rows(repeated)).length === 0;
}

/** The key of rows that may come from either side. */
function mergedKey(common: Column, [left, right]: readonly KeyOperand[], how: string): Computed {
  if (isSameType(left.type, right.type) && scalarTypeOf(common) !== 'DECIMAL')
    return { ...common, sql: `coalesce(${left.sql}, ${right.sql})` };
  // In a right join, the left side's keys appear only where they equal the right's.
  const kept = how === 'RIGHT' ? [right] : [left, right];
  const sqlType = requireCommonType(common.name, [{ type: common, extent: NO_EXTENT }, ...kept], CAST_FIRST);
  return {
    ...common,
    sql: `coalesce(${kept.map(({ type, sql }) => convertSql(type, sql, sqlType)).join(', ')})`,
  };
}

function pair(left: Column, right: Column): { left: Column; right: Column; common: Column } {
  const common = widen(left, right);
  const isText = ({ type, elementType }: Omit<Column, 'name'>): boolean => (elementType ?? type) === 'STRING';
  if (!isText(common) || (isText(left) && isText(right) && left.type === right.type))
    return { left, right, common: { ...common, name: left.name } };
  throw new AssayError(
    'WRONG_COLUMN_TYPE',
    `the key ${quote(left.name)} is ${left.type}, but ${quote(right.name)} in the other dataset is ${right.type}. Cast one of them.`,
  );
}
