import { AssayError, type Column, quote, SHEET_LIMITS } from '#contract';
import { COLUMNS_PER_PASS, identifier, type LocalTable, scan, type Session } from '#tables';
import type { Style } from './package-parts.js';

/** How a column's cells are written. `sql` gives the text of each. */
export interface ColumnPlan {
  sql: string;
  /** TEXT makes string cells, and BOOLEAN boolean ones. Any other makes numbers. */
  style: Style;
}

/** A plan for values that a sheet's numbers hold exactly, if `fits` is true of every one. */
interface NativePlan extends ColumnPlan {
  fits: string;
}

/** Spreadsheets keep 15 digits. */
const DIGITS = 15;
const SERIAL_OF_1970 = 25_569;

export const cellTooLongError = (column: string): AssayError =>
  new AssayError(
    'TOO_LARGE',
    `Column ${quote(column)} has a value of more than ${SHEET_LIMITS.cellLength} characters, which a sheet’s cell cannot hold. Export it as CSV, Parquet or Arrow.`,
  );

/** A whole column is text if any value must be, since a sum over a mixed column would skip its text in silence. */
export async function planColumns(session: Session, table: LocalTable): Promise<ColumnPlan[]> {
  const plans: ColumnPlan[] = [];
  for (let start = 0; start < table.columns.length; start += COLUMNS_PER_PASS) {
    const columns = table.columns.slice(start, start + COLUMNS_PER_PASS);
    const checks = columns.map((column) => {
      const fits = nativePlan(column)?.fits ?? `length(${textSql(column)}) <= ${SHEET_LIMITS.cellLength}`;
      return `coalesce(bool_and(${fits}), true)`;
    });
    const [fitting] = await session.rows<boolean[]>(
      `SELECT ${checks.join(', ')} FROM ${scan({ ...table, columns })}`,
    );
    columns.forEach((column, at) => {
      const native = nativePlan(column);
      if (!native && !fitting[at]) throw cellTooLongError(column.name);
      plans.push(native && fitting[at] ? native : { sql: textSql(column), style: 'TEXT' });
    });
  }
  return plans;
}

function textSql({ name, type, elementType }: Column): string {
  const value = identifier(name);
  if (type !== 'LIST') return `CAST(${value} AS VARCHAR)`;
  // A reader of JSON would round long decimals.
  return `CAST(to_json(${elementType === 'DECIMAL' ? `CAST(${value} AS VARCHAR[])` : value}) AS VARCHAR)`;
}

function nativePlan(column: Column): NativePlan | undefined {
  const [value, text] = [identifier(column.name), textSql(column)];
  const isShort = `abs(CAST(${value} AS DOUBLE)) < 1e${DIGITS}`;
  const serial = (days: number): string => `CAST(epoch_ms(${value}) / 86400000 + ${days} AS VARCHAR)`;
  // Excel takes 1900 for a leap year, and rounds times to milliseconds.
  const isInRange = `${value} >= DATE '1900-03-01' AND ${value} < DATE '10000-01-01'`;
  const hasWholeMilliseconds = `epoch_us(${value}) % 1000 = 0`;
  switch (column.type) {
    case 'BOOLEAN':
      return { style: 'BOOLEAN', sql: `CAST(CAST(${value} AS INTEGER) AS VARCHAR)`, fits: 'true' };
    case 'INTEGER':
      return { style: 'INTEGER', sql: text, fits: isShort };
    case 'FLOAT':
      return { style: 'NUMBER', sql: text, fits: 'true' };
    case 'DECIMAL':
      return {
        style: 'NUMBER',
        sql: text,
        fits: `${isShort} AND length(trim(replace(${text}, '.', ''), '-0')) <= ${DIGITS}`,
      };
    case 'DATE':
      return { style: 'DATE', sql: serial(SERIAL_OF_1970), fits: isInRange };
    case 'TIME':
      return { style: 'TIME', sql: serial(0), fits: hasWholeMilliseconds };
    case 'TIMESTAMP':
      return {
        style: 'TIMESTAMP',
        sql: serial(SERIAL_OF_1970),
        fits: `${isInRange} AND ${hasWholeMilliseconds}`,
      };
    default:
      return undefined;
  }
}
