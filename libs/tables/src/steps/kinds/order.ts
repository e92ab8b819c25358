import { findColumn } from '#contract';
import { identifier } from '../../sql.js';
import { hiddenName, inOrderSql, numbered, orderSql, selectList, withRows } from '../relation.js';
import type { StepKind } from '../step-context.js';

/** It only notes the keys. The rows are sorted once, when they are written or cut. */
export const sort: StepKind<'sort'> = ({ by }, input) => {
  const keys = by.map(({ column, descending }) => ({
    name: hiddenName(),
    descending,
    sql: identifier(findColumn(input.columns, column).name),
  }));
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
      isUnsettled: input.order.length > 0,
    }),
  );

/** Each row draws a lot from its position and the seed, so the choice is the same at any thread count. */
export const sample: StepKind<'sample'> = ({ fraction, count, seed }, input, context) => {
  const position = { name: hiddenName(), descending: false };
  const window = input.order.length > 0 ? `ORDER BY ${orderSql(input.order)}` : '';
  const rows = `SELECT * FROM (SELECT *, row_number() OVER (${window}) AS ${identifier(position.name)} FROM ${input.from})`;
  const lot = `hash(xor(hash(${identifier(position.name)}), hash(${seed})))`;
  const chosen =
    fraction === undefined
      ? withRows(input, `${rows} ORDER BY ${lot} LIMIT ${count}`, { order: [position], isUnsettled: true })
      : withRows(input, `${rows} WHERE ${lot} >> 11 < ${Math.round(fraction * 2 ** 53)}`);
  return context.dropped(input, chosen);
};
