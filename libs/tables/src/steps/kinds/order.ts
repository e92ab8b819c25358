import { findColumn } from '#contract';
import { identifier } from '../../sql/quoting.js';
import { isSampledSql, rowHashSql } from '../../sql/row-hash.js';
import {
  hiddenName,
  inOrderSql,
  keepWhere,
  numbered,
  orderBy,
  orderClause,
  type OrderKey,
  type Relation,
  selectList,
  withRows,
} from '../relation.js';
import type { StepContext, StepKind } from '../step-context.js';

/** Only records the keys. The rows are sorted once, when they are written or limited. */
export const sort: StepKind<'sort'> = ({ by }, input) => {
  const keys = orderBy(
    by.map(({ column, descending }) => ({ column: findColumn(input.columns, column), descending })),
  );
  const rows = numbered(input);
  return {
    ...rows,
    from: `(SELECT *, ${selectList(keys)} FROM ${rows.from})`,
    order: [...keys, ...rows.order],
  };
};

export const limit: StepKind<'limit'> = ({ count }, input, context) =>
  context.dropped(
    input,
    withRows(input, `${inOrderSql(input)} LIMIT ${count}`, {
      order: [],
      needsMaterializing: input.order.length > 0,
    }),
  );

export const sample: StepKind<'sample'> = async ({ fraction, count, seed }, input, context) => {
  const { rows, position } = await withPositions(input, context);
  const at = identifier(position.name);
  const chosen =
    fraction === undefined
      ? withRows(rows, `SELECT * FROM ${rows.from} ORDER BY ${rowHashSql(at, seed)}, ${at} LIMIT ${count}`, {
          order: [position],
          needsMaterializing: true,
        })
      : keepWhere(rows, isSampledSql(at, seed, fraction));
  return context.dropped(input, chosen);
};

async function withPositions(
  input: Relation,
  context: StepContext,
): Promise<{ rows: Relation; position: OrderKey }> {
  // A cluster would number the rows in a single task. Stored rows have their positions already.
  const rows =
    context.isRemote && input.order.at(0)?.numbersRowsOf !== input.rows
      ? await context.materialize(input)
      : input;
  if (rows.order.at(0)?.numbersRowsOf === rows.rows) return { rows, position: rows.order[0] };
  const position = { name: hiddenName(), descending: false };
  const from = `(SELECT *, row_number() OVER (${orderClause(rows.order)}) AS ${identifier(position.name)} FROM ${rows.from})`;
  return { rows: { ...rows, from }, position };
}
