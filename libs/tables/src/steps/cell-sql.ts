import { AssayError, type Cell, type Column, quote } from '#contract';
import { storedType } from '../columns/column-types.js';
import type { Session } from '../engine/session.js';
import { literal } from '../sql/quoting.js';
import { decimalTypeOf, isExactAs, parseTextSql } from '../sql/spec-values.js';

const textSql = (item: Cell): string =>
  item === null ? 'NULL' : literal(typeof item === 'string' ? item : JSON.stringify(item));

/** A value from a spec, as SQL of the column's type. One that the type cannot hold is an error. */
export async function cellSql(session: Session, cell: Cell, column: Column): Promise<string> {
  if (cell === null) return `CAST(NULL AS ${storedType(column)})`;
  const isList = Array.isArray(cell);
  const items: Cell[] = isList ? cell : [cell];
  const texts = items.filter((item) => item !== null).map(String);
  const type = column.elementType ?? column.type;
  const sqlType = type === 'DECIMAL' ? decimalTypeOf(texts) : storedType({ type });
  const isRightShape =
    isList === (column.type === 'LIST') &&
    items.every((item) => item === null || (typeof item !== 'object' && isExactAs(type, String(item))));
  if (sqlType && isRightShape) {
    const list = `CAST([${items.map((item) => textSql(item)).join(', ')}] AS VARCHAR[])`;
    // Normalized to DuckDB's own text format, which every engine parses the same way.
    const canonical = (
      await session.rows<[string | null]>(
        `SELECT CAST(${parseTextSql(`unnest(${list})`, sqlType)} AS VARCHAR)`,
      )
    ).flat();
    if (canonical.filter((text) => text !== null).length === texts.length) {
      const values = canonical.map((text) => `CAST(${textSql(text)} AS ${sqlType})`);
      return isList ? `CAST([${values.join(', ')}] AS ${sqlType}[])` : values[0];
    }
  }
  const given = typeof cell === 'object' ? JSON.stringify(cell) : String(cell);
  throw new AssayError(
    'INVALID_VALUE',
    `column ${quote(column.name)} is ${column.type}${column.elementType ? ` of ${type}` : ''}, and cannot hold ${quote(given)}. Give another value, or cast the column.`,
  );
}
