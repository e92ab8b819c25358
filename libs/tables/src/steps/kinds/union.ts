import { AssayError, type Column, quoteAll } from '#contract';
import { storedType } from '../../column-types.js';
import { widen } from '../../read/types/widen.js';
import { identifier } from '../../sql.js';
import { inOrderSql, plain, type Relation, selectList, withRows } from '../relation.js';
import type { StepKind } from '../step-context.js';

const keyOf = ({ name }: Column): string => name.toLowerCase();

/** The other dataset's rows come after these. A column widens to hold both. */
export const union: StepKind<'union'> = (step, input, context) => {
  const sides = [input, context.table(step.dataset)];
  const all = new Map<string, Column>();
  for (const column of sides.flatMap((side) => side.columns)) {
    const known = all.get(keyOf(column)) ?? column;
    all.set(keyOf(column), plain({ ...widen(known, column), name: known.name }));
  }
  const columns = [...all.values()];
  const selects = sides.map((side) => conformed(side, columns, step.allowMissingColumns));
  const output = withRows(input, selects.join(' UNION ALL '), { columns, order: [] });
  const [own, added] = sides.map((side) => side.rows.count);
  if (own !== undefined && added !== undefined) output.rows.count = own + added;
  return output;
};

function conformed(side: Relation, columns: readonly Column[], mayLack: boolean): string {
  const own = new Set(side.columns.map(keyOf));
  const lacking = columns.filter((column) => !own.has(keyOf(column))).map((column) => column.name);
  if (lacking.length > 0 && !mayLack) {
    throw new AssayError(
      'MISSING_COLUMN',
      `only one of the datasets has ${quoteAll(lacking)}. Rename or drop them, or set allowMissingColumns.`,
    );
  }
  const values = columns.map((column) => {
    const value = own.has(keyOf(column)) ? identifier(column.name) : 'NULL';
    return {
      name: column.name,
      sql:
        (column.elementType ?? column.type) === 'DECIMAL' ? value : `CAST(${value} AS ${storedType(column)})`,
    };
  });
  return `SELECT ${selectList(values)} FROM (${inOrderSql(side)})`;
}
