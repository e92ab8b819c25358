import type { Column, ColumnType } from '#contract';
import { asText, storedType } from '../columns/column-types.js';
import type { Session } from '../engine/session.js';
import { identifier, literal } from '../sql/quoting.js';
import { indexOfSql } from './lookup-sql.js';
import { hiddenName, type Relation } from './relation.js';

/** The left rows, in their order, and SQL for the right row that each matches. */
export interface Lookup {
  rows: Relation;
  hasMatch: string;
  valueSql: (column: Column) => string;
}

// The right table is inlined in the SQL, which each later query parses again.
const MAX_CELLS = 50_000;
const MAX_BYTES = 4 * 2 ** 20;
const KEY_TYPES: ColumnType[] = ['STRING', 'INTEGER', 'DATE'];
// The types that convert to text and back unchanged, and whose width is known.
const VALUE_TYPES: ColumnType[] = [...KEY_TYPES, 'BOOLEAN', 'FLOAT', 'TIME', 'TIMESTAMP'];

const textOf = (column: Column): string => asText(column, identifier(column.name));

/**
 * A real join loses the row order, and sorting a long, wide table again costs more than everything else. A small table
 * with unique keys can be inlined as a lookup instead. Returns undefined if this one cannot.
 */
export async function lookupJoin(
  session: Session,
  left: Relation,
  right: Relation,
  key: { left: Column; right: Column },
): Promise<Lookup | undefined> {
  const { columns } = right;
  const count = right.rows.count ?? Infinity;
  const isSmall = count > 0 && count * columns.length <= MAX_CELLS && count <= (left.rows.count ?? Infinity);
  const hasPlainTypes =
    key.left.type === key.right.type &&
    KEY_TYPES.includes(key.left.type) &&
    columns.every(({ type }) => VALUE_TYPES.includes(type));
  if (!isSmall || !hasPlainTypes) return undefined;

  const keyed = `${right.from} WHERE ${identifier(key.right.name)} IS NOT NULL`;
  const [[fits]] = await session.rows<[boolean | null]>(`
    SELECT count(DISTINCT ${identifier(key.right.name)}) = count(*) AND NOT bool_or(contains(${textOf(key.right)}, chr(0)))
      AND sum(strlen(concat(${columns.map(textOf).join(', ')}))) <= ${MAX_BYTES} FROM ${keyed}`);
  if (!fits) return undefined;
  const rows = await session.rows<(string | null)[]>(
    `SELECT ${columns.map(textOf).join(', ')} FROM ${keyed}`,
  );
  const textsOf = (column: Column): (string | null)[] => {
    const at = columns.indexOf(column);
    return rows.map((row) => row[at]);
  };

  const listIndex = identifier(hiddenName());
  const index = indexOfSql(textOf(key.left), textsOf(key.right) as string[]);
  return {
    rows: { ...left, from: `(SELECT *, ${index} + 1 AS ${listIndex} FROM ${left.from})` },
    hasMatch: `${listIndex} IS NOT NULL`,
    valueSql: (column) => {
      const texts = textsOf(column).map((text) => (text === null ? 'NULL' : literal(text)));
      return `CAST(CAST([${texts.join(', ')}] AS VARCHAR[]) AS ${storedType(column)}[])[${listIndex}]`;
    },
  };
}
