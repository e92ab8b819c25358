import { identifier } from '../../sql/quoting.js';
import { chooseColumns } from '../choose-columns.js';
import { keepWhere, numbered, orderSql, type Relation, withRows } from '../relation.js';
import type { StepKind } from '../step-context.js';

const namesOf = (input: Relation, patterns: readonly string[] | undefined): string[] =>
  (patterns ? chooseColumns(input.columns, patterns) : input.columns).map(({ name }) => identifier(name));

export const dropMissing: StepKind<'dropMissing'> = ({ columns, how }, input, context) => {
  const present = namesOf(input, columns).map((name) => `${name} IS NOT NULL`);
  return context.dropped(input, keepWhere(input, present.join(how === 'ANY' ? ' AND ' : ' OR ')));
};

export const dropDuplicates: StepKind<'dropDuplicates'> = ({ columns }, input, context) => {
  const rows = numbered(input);
  const window = `PARTITION BY ${namesOf(input, columns).join(', ')} ORDER BY ${orderSql(rows.order)}`;
  // Not "= 1": DuckDB would turn that into an aggregate that holds whole rows in memory and cannot spill.
  const first = `SELECT * FROM ${rows.from} QUALIFY lag(true) OVER (${window}) IS NULL`;
  return context.dropped(input, withRows(rows, first, { needsMaterializing: true }));
};
