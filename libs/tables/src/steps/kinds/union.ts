import { AssayError, type Column, quoteAll } from '#contract';
import { isDecimal, storedType, typed } from '../../columns/column-types.js';
import { widen } from '../../columns/widen.js';
import { identifier } from '../../sql/quoting.js';
import {
  type Computed,
  hiddenName,
  inOrderSql,
  type OrderKey,
  type Relation,
  selectList,
  toColumn,
  withRows,
} from '../relation.js';
import type { StepKind } from '../step-context.js';

type Value = Pick<Computed, 'name' | 'sql'>;

const keyOf = ({ name }: Column): string => name.toLowerCase();

/** The other dataset's rows come after these. A column widens to hold both. */
export const union: StepKind<'union'> = (step, input, context) => {
  const sides = [input, context.table(step.dataset)];
  const all = new Map<string, Column>();
  for (const column of sides.flatMap((side) => side.columns)) {
    const known = all.get(keyOf(column)) ?? column;
    all.set(keyOf(column), toColumn({ ...widen(known, column), name: known.name }));
  }
  const columns = [...all.values()];
  const values = sides.map((side) => conformed(side, columns, step.allowMissingColumns));
  const { selects, order } = context.isRemote
    ? withKeys(sides, values)
    : {
        selects: sides.map((side, at) => `SELECT ${selectList(values[at])} FROM (${inOrderSql(side)})`),
        order: [],
      };
  const output = withRows(input, selects.join(' UNION ALL '), { columns, order });
  const [own, added] = sides.map((side) => side.rows.count);
  if (own !== undefined && added !== undefined) output.rows.count = own + added;
  return output;
};

/** A union on a cluster keeps no order, so each row carries its side's number and that side's order keys. */
function withKeys(
  sides: readonly Relation[],
  values: readonly Value[][],
): { selects: string[]; order: OrderKey[] } {
  const which = { name: hiddenName(), descending: false };
  const keys = sides.flatMap((side) => side.order);
  const selects = sides.map((side, at) => {
    const orderValues = keys.map((key) => ({
      name: key.name,
      sql: side.order.includes(key) ? identifier(key.name) : 'NULL',
    }));
    return `SELECT ${selectList([...values[at], { ...which, sql: String(at) }, ...orderValues])} FROM ${side.from}`;
  });
  return { selects, order: [which, ...keys] };
}

function conformed(side: Relation, columns: readonly Column[], allowMissing: boolean): Value[] {
  const own = new Map(side.columns.map((column) => [keyOf(column), column]));
  const missing = columns.filter((column) => !own.has(keyOf(column))).map((column) => column.name);
  if (missing.length > 0 && !allowMissing) {
    throw new AssayError(
      'MISSING_COLUMN',
      `only one of the datasets has ${quoteAll(missing)}. Rename or drop them, or set allowMissingColumns.`,
    );
  }
  return columns.map((column) => {
    const before = own.get(keyOf(column));
    const value = before ? typed(before, identifier(column.name)) : 'NULL';
    return {
      name: column.name,
      sql: isDecimal(column) ? value : `CAST(${value} AS ${storedType(column)})`,
    };
  });
}
