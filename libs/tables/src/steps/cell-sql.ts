import { AssayError, type Cell, type Column, quote } from '#contract';
import { storedType } from '../column-types.js';
import type { Session } from '../session.js';
import { literal } from '../sql.js';

/** A value from a spec, as SQL of the column's type. One that the type cannot hold is an error. */
export async function cellSql(session: Session, cell: Cell, column: Column): Promise<string> {
  if (cell === null) return `CAST(NULL AS ${storedType(column)})`;
  const text = typeof cell === 'object' ? JSON.stringify(cell) : String(cell);
  const places = /\.(\d+)$/.exec(text)?.[1].length ?? 0;
  const type =
    column.type === 'DECIMAL'
      ? `DECIMAL(${Math.min(38, text.length)}, ${Math.min(37, places)})`
      : storedType(column);
  const sql = `TRY_CAST(${literal(text)}${Array.isArray(cell) ? '::JSON' : ''} AS ${type})`;
  // DuckDB would round a fraction to an INTEGER.
  const isRightShape =
    (typeof cell === 'object') === (column.type === 'LIST') &&
    (column.type !== 'INTEGER' || /^-?\d+$/.test(text));
  if (isRightShape && (await session.rows<[boolean]>(`SELECT ${sql} IS NOT NULL`))[0][0]) return sql;
  throw new AssayError(
    'INVALID_VALUE',
    `column ${quote(column.name)} is ${column.type}, and cannot hold ${quote(text)}. Give another value, or cast the column.`,
  );
}
