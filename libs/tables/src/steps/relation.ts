import type { Column } from '#contract';
import { asTheyAre, namesOf, rowCountOf, type Source } from '#manifest';
import { typed } from '../columns/column-types.js';
import { identifier } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan, scanNumbered } from '../storage/scan.js';

/** How many rows a relation has. Relations with the same rows share one, so any pass over them fills it in. */
export interface RowCounter {
  from: string;
  count?: number;
}

export interface OrderKey {
  name: string;
  descending: boolean;
  /** The column that it copies. A generated row number has none. */
  column?: Column;
  /** Set if the key numbers these rows from 1, with no gap. */
  numbersRowsOf?: RowCounter;
}

/** A table between two steps: SQL that has not been run. */
export interface Relation {
  /** SQL that can follow FROM. */
  from: string;
  columns: Column[];
  /** Hidden columns that give the rows' order. With none, the query already returns them in order. */
  order: OrderKey[];
  rows: RowCounter;
  /** Whether it must be stored before the next step, because reading it twice is costly or gives different rows. */
  needsMaterializing?: boolean;
  source: RelationSource;
}

/** The stored table that a relation comes from. */
interface RelationSource {
  table: LocalTable;
  rows: RowCounter;
  /** The columns that only pass on one of the table's, with its name. */
  origins: ReadonlyMap<string, string>;
}

export interface Computed extends Column {
  sql: string;
}

let hiddenNames = 0;

/** No user's column can have this name, since it contains a control character. */
export const hiddenName = (): string => `\x01${hiddenNames++}`;

export function relationOf(table: LocalTable): Relation {
  const { columns, view } = table;
  const rows = { from: scan(table), count: rowCountOf(table) };
  const source = { table, rows, origins: new Map(asTheyAre(namesOf(columns))) };
  if (!view) return { from: rows.from, columns, order: [], rows, source };
  const name = hiddenName();
  return {
    from: scanNumbered(table, name),
    columns,
    order: [{ name, descending: false, numbersRowsOf: rows }],
    rows,
    source,
  };
}

/** Whether it has all the rows of its source, in their order. */
export const hasSourceRows = ({ rows, order, source }: Relation): boolean =>
  rows === source.rows && order.every((key) => !key.column);

export const asIs = (column: Column): Computed => ({ ...column, sql: identifier(column.name) });

export const toColumn = ({ name, type, elementType }: Column): Column =>
  elementType ? { name, type, elementType } : { name, type };

export const selectList = (values: readonly { name: string; sql: string }[]): string =>
  values.map(({ name, sql }) => `${sql} AS ${identifier(name)}`).join(', ');

export const orderSql = (order: readonly OrderKey[]): string =>
  order
    .map(
      ({ name, descending, column }) =>
        `${column ? typed(column, identifier(name)) : identifier(name)} ${descending ? 'DESC' : 'ASC'} NULLS LAST`,
    )
    .join(', ');

export const orderClause = (order: readonly OrderKey[]): string =>
  order.length > 0 ? ` ORDER BY ${orderSql(order)}` : '';

/** Hidden copies of these columns, to order by. */
export const orderBy = (
  by: readonly { column: Column; descending: boolean }[],
): (OrderKey & { sql: string })[] =>
  by.map((key) => ({ ...key, name: hiddenName(), sql: identifier(key.column.name) }));

/** The same rows, with these columns. */
export function project(input: Relation, columns: readonly Computed[]): Relation {
  const carried = input.order.map(({ name }) => ({ name, sql: identifier(name) }));
  const originsBySql = new Map([...input.source.origins].map(([name, origin]) => [identifier(name), origin]));
  const origins = columns.flatMap(({ name, sql }): Source[] => {
    const origin = originsBySql.get(sql);
    return origin === undefined ? [] : [[name, origin]];
  });
  return {
    ...input,
    source: { ...input.source, origins: new Map(origins) },
    from: `(SELECT ${selectList([...columns, ...carried])} FROM ${input.from})`,
    columns: columns.map(toColumn),
  };
}

/** Each changed column replaces the one with its name, or is appended. */
export function withColumns(input: Relation, changed: readonly Computed[]): Relation {
  const byName = new Map(input.columns.map((column) => [column.name.toLowerCase(), asIs(column)]));
  for (const column of changed) byName.set(column.name.toLowerCase(), column);
  return project(input, [...byName.values()]);
}

/** A relation with different rows. It has the same columns, unless `changes` says otherwise. */
export function withRows(input: Relation, select: string, changes: Partial<Relation> = {}): Relation {
  const from = `(${select})`;
  const source = changes.columns ? { ...input.source, origins: new Map<string, string>() } : input.source;
  return { ...input, from, rows: { from }, source, ...changes };
}

export const keepWhere = (input: Relation, condition: string): Relation =>
  withRows(input, `SELECT * FROM ${input.from} WHERE ${condition}`);

/** Makes the order explicit, ahead of work that would lose it. */
export function numbered(input: Relation): Relation {
  if (input.order.length > 0) return input;
  const name = hiddenName();
  return {
    ...input,
    from: `(SELECT *, row_number() OVER () AS ${identifier(name)} FROM ${input.from})`,
    order: [{ name, descending: false }],
  };
}

/** The visible columns, in order. */
export function inOrderSql({ columns, from, order }: Relation): string {
  return `SELECT ${selectList(columns.map(asIs))} FROM ${from}${orderClause(order)}`;
}
