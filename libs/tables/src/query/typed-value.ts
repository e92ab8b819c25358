import { type DuckDBType, type DuckDBValue, LIST, listValue, SQLNULL, VARCHAR } from '@duckdb/node-api';
import { AssayError, type Cell, type ColumnType, quote } from '#contract';
import { type ScalarType, STORED_TYPE } from '../columns/column-types.js';
import type { Session } from '../engine/session.js';
import { decimalTypeOf, isExactAs, MAX_DECIMAL_DIGITS, parseTextSql } from '../sql/spec-values.js';

/** A parameter's JSON value as DuckDB's value and type. For an array, `type` may be that of its elements. */
export async function typedValue(
  session: Session,
  { value = null, type }: { value?: Cell; type?: ColumnType },
  label: string,
): Promise<[DuckDBValue, DuckDBType]> {
  const invalid = (problem: string): AssayError =>
    new AssayError('INVALID_PARAMETER', `The parameter ${label} ${problem}.`);
  const isList = Array.isArray(value);
  if (value === null && (type ?? 'LIST') === 'LIST') return [null, SQLNULL];
  if (type === 'LIST' && !isList) throw invalid('is a LIST, so its value must be an array');
  const items = isList ? value : [value];
  const present = items.filter((item) => item !== null);
  if (present.some((item) => typeof item === 'object'))
    throw invalid('must be text, a number, a boolean, or a flat array of them');
  const scalarType = type === undefined || type === 'LIST' ? scalarTypeOf(present) : type;
  if (!scalarType) throw invalid('mixes kinds of value. Give its `type`');

  const texts = items.map((item) => (item === null ? null : String(item)));
  const target = sqlType(scalarType, present.map(String));
  const cast = await session.connection.runAndReadAll(
    `SELECT ${parseTextSql('unnest($1)', target)}`,
    [listValue(texts)],
    [LIST(VARCHAR)],
  );
  const values = cast.getRows().map(([item]) => item);
  const invalidText = texts.find(
    (text, at) => text !== null && (values[at] === null || !isExactAs(scalarType, text)),
  );
  if (typeof invalidText === 'string')
    throw invalid(`has the value ${quote(invalidText)}, which is not a valid ${scalarType}`);
  if (!isList) return [values[0], cast.columnType(0)];
  const isUntyped = present.length === 0 && (type ?? 'LIST') === 'LIST';
  return [listValue(values), LIST(isUntyped ? SQLNULL : cast.columnType(0))];
}

function scalarTypeOf(items: readonly Cell[]): ScalarType | undefined {
  if (items.every((item) => typeof item === 'string')) return 'STRING';
  if (items.every((item) => typeof item === 'boolean')) return 'BOOLEAN';
  if (items.every(Number.isSafeInteger)) return 'INTEGER';
  return items.every((item) => typeof item === 'number') ? 'FLOAT' : undefined;
}

function sqlType(type: ScalarType, texts: readonly string[]): string {
  // As narrow as a literal would be, since round(x, $1) and day + $1 do not accept a BIGINT.
  if (type === 'INTEGER' && texts.every((text) => Math.abs(Number(text)) < 2 ** 31)) return 'INTEGER';
  if (type !== 'DECIMAL') return STORED_TYPE[type];
  const decimal = decimalTypeOf(texts);
  if (decimal) return decimal;
  throw new AssayError(
    'INVALID_PARAMETER',
    `A DECIMAL parameter has at most ${MAX_DECIMAL_DIGITS} digits. Round it, or send it as a FLOAT.`,
  );
}
