import type { Column, ColumnType } from '#contract';
import { identifier, literal, type LocalTable, scan, type Session } from '#tables';
import { alwaysQuotedSql, escapeFormulaSql, headerFields, quotedSql } from './csv-text.js';
import { findVerbatimColumns } from './verbatim-columns.js';

export interface TextExport {
  table: LocalTable;
  /** The positions of the rows, from 0. */
  rows: { from: number; to: number };
  format: 'csv' | 'jsonl';
  header: boolean;
  /** For CSV: puts an apostrophe before text that a spreadsheet would run as a formula. */
  formulaSafe: boolean;
}

/** Writes a slice as text, and returns the file's path. */
export async function exportText(session: Session, request: TextExport): Promise<string> {
  const path = session.newPath(request.format);
  const { select, options } = request.format === 'csv' ? await asCsv(session, request) : asJsonLines(request);
  await session.run(`COPY (${select}) TO ${literal(path)} (${options})`);
  return path;
}

interface Copy {
  select: string;
  options: string;
}

/** Fields are quoted here, since DuckDB cannot quote selected cells only. */
async function asCsv(session: Session, request: TextExport): Promise<Copy> {
  const { table, header, formulaSafe } = request;
  const verbatim = header ? await findVerbatimColumns(session, table, request.rows.to) : new Set<number>();
  const names = headerFields(
    table.columns.map(({ name }) => name),
    formulaSafe,
    verbatim,
  );
  const values = table.columns.map((column, index) => `${csvValue(column, formulaSafe)} AS v${index}`);
  const fields = table.columns.map(({ type }, index) => {
    const quoted = verbatim.has(index) ? alwaysQuotedSql : quotedSql;
    const field = type === 'STRING' || type === 'LIST' ? quoted(`v${index}`) : `v${index}`;
    // A missing value in a single column would make a blank line, which readers skip.
    const filled = names.length === 1 ? `coalesce(CAST(${field} AS VARCHAR), '""')` : field;
    return `${filled} AS ${identifier(names[index])}`;
  });
  return {
    select: `SELECT ${fields.join(', ')} FROM (SELECT ${values.join(', ')} FROM ${scan(request.table, request.rows)})`,
    options: `FORMAT csv, HEADER ${header}, QUOTE '', ESCAPE ''`,
  };
}

function asJsonLines(request: TextExport): Copy {
  const values = request.table.columns.map((column) => `${jsonValue(column)} AS ${identifier(column.name)}`);
  return {
    select: `SELECT ${values.join(', ')} FROM ${scan(request.table, request.rows)}`,
    options: 'FORMAT json',
  };
}

function csvValue(column: Column, formulaSafe: boolean): string {
  const value = identifier(column.name);
  if (column.type === 'LIST') return `CAST(to_json(${jsonValue(column)}) AS VARCHAR)`;
  if (column.type === 'DECIMAL') return withLeadingZero(value);
  return column.type === 'STRING' && formulaSafe ? escapeFormulaSql(value) : value;
}

function jsonValue({ name, type, elementType }: Column): string {
  const column = identifier(name);
  return elementType
    ? `list_transform(${column}, lambda x: ${jsonScalar('x', elementType)})`
    : jsonScalar(column, type);
}

function jsonScalar(value: string, type: ColumnType): string {
  if (type === 'FLOAT') return jsonFloat(value);
  if (type === 'DECIMAL') return withLeadingZero(value);
  return type === 'TIMESTAMP' ? `regexp_replace(CAST(${value} AS VARCHAR), ' ([0-9])', 'T\\1')` : value;
}

/** DuckDB writes a DECIMAL(2, 2) as .25, which is not JSON. The coalesce widens the type to fit the 0. */
function withLeadingZero(decimal: string): string {
  return `coalesce(${decimal}, CAST(NULL AS DECIMAL(1, 0)))`;
}

/** DuckDB would write a bare NaN, which is not JSON. */
function jsonFloat(value: string): string {
  return `CASE WHEN isnan(${value}) THEN to_json('NaN')
    WHEN isinf(${value}) THEN to_json(if(${value} > 0, 'Infinity', '-Infinity')) ELSE to_json(${value}) END`;
}
