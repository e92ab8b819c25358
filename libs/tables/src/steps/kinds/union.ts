import { AssayError, type Column, quote, quoteAll } from '#contract';
import {
  convertSql,
  describeType,
  isSameType,
  type Operand,
  requireCommonType,
  scalarTypeOf,
  widen,
} from '../../common-type/index.js';
import { identifier } from '../../sql/quoting.js';
import { CAST_FIRST, operandsOf } from '../operands.js';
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
import type { StepContext, StepKind } from '../step-context.js';

type Value = Pick<Computed, 'name' | 'sql'>;

const keyOf = ({ name }: Column): string => name.toLowerCase();

/** The other dataset's rows come after these. A column widens to hold both. */
export const union: StepKind<'union'> = async (step, input, context) => {
  const sides = [input, context.table(step.dataset)];
  const all = new Map<string, Column>();
  for (const column of sides.flatMap((side) => side.columns)) {
    const known = all.get(keyOf(column)) ?? column;
    all.set(keyOf(column), toColumn({ ...widen(known, column), name: known.name }));
  }
  const columns = [...all.values()];
  if (!step.allowMissingColumns) for (const side of sides) requireColumns(side, columns);
  const values = await conformed(sides, columns, context);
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

function requireColumns(side: Relation, columns: readonly Column[]): void {
  const own = new Set(side.columns.map(keyOf));
  const missing = columns.filter((column) => !own.has(keyOf(column))).map((column) => column.name);
  if (missing.length === 0) return;
  throw new AssayError(
    'MISSING_COLUMN',
    `only one of the datasets has ${quoteAll(missing)}. Rename or drop them, or set allowMissingColumns.`,
  );
}

/** Each side's values, in the types of the result. */
async function conformed(
  sides: readonly Relation[],
  columns: readonly Column[],
  context: StepContext,
): Promise<Value[][]> {
  const widened = new Map(columns.map((column) => [keyOf(column), column]));
  const measured: Map<string, Operand>[] = [];
  for (const side of sides) {
    const widenings = side.columns.map((own): [Column, Column] => [own, widened.get(keyOf(own)) ?? own]);
    const operands = await operandsOf(context, side, widenings);
    measured.push(new Map(side.columns.map((own, at) => [keyOf(own), operands[at]])));
  }
  const sqlTypes = columns.map((column) => {
    const operands = measured.flatMap((side) => side.get(keyOf(column)) ?? []);
    warnIfText(column, operands, context);
    return requireCommonType(column.name, operands, CAST_FIRST);
  });
  return measured.map((side) =>
    columns.map((column, at) => {
      const own = side.get(keyOf(column));
      const sql = own
        ? convertSql(own.type, identifier(column.name), sqlTypes[at])
        : `CAST(NULL AS ${sqlTypes[at]})`;
      return { name: column.name, sql };
    }),
  );
}

function warnIfText(column: Column, operands: readonly Operand[], context: StepContext): void {
  if (scalarTypeOf(column) !== 'STRING' || operands.every(({ type }) => isSameType(type, column))) return;
  const [own, other] = operands.map(({ type }) => describeType(type));
  context.warn({
    code: 'TYPE_CHANGED',
    message: `Column ${quote(column.name)} is ${own} here and ${other} in the other dataset, so it is now text. Its values are written in Assay's own format, which may differ from the file's.`,
  });
}
