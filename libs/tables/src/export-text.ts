import type { Column } from '#contract';
import { type LocalSlice, scanSlice } from './local-table.js';
import type { Session } from './session.js';
import { identifier, literal } from './sql.js';

export interface TextExport extends LocalSlice {
  format: 'csv' | 'jsonl';
  header: boolean;
}

/** Writes a slice as text, and answers with the file's path. */
export async function exportText(session: Session, request: TextExport): Promise<string> {
  const { format, header, table } = request;
  const path = session.newPath(format);
  const value = format === 'csv' ? csvValue : jsonValue;
  const values = table.columns.map((column) => `${value(column)} AS ${identifier(column.name)}`);
  const options = format === 'csv' ? `FORMAT csv, HEADER ${header}` : 'FORMAT json';
  await session.run(
    `COPY (SELECT ${values.join(', ')} FROM ${scanSlice(request)}) TO ${literal(path)} (${options})`,
  );
  return path;
}

function csvValue(column: Column): string {
  return column.type === 'LIST' ? `CAST(to_json(${jsonValue(column)}) AS VARCHAR)` : identifier(column.name);
}

function jsonValue({ name, type, elementType }: Column): string {
  const column = identifier(name);
  if (type === 'FLOAT') return jsonFloat(column);
  if (type === 'DECIMAL') return `CAST(CAST(${column} AS VARCHAR) AS JSON)`;
  return elementType === 'FLOAT' ? `list_transform(${column}, lambda x: ${jsonFloat('x')})` : column;
}

/** DuckDB would write a bare NaN, which is not JSON. */
function jsonFloat(value: string): string {
  return `CASE WHEN isnan(${value}) THEN to_json('NaN')
    WHEN isinf(${value}) THEN to_json(if(${value} > 0, 'Infinity', '-Infinity')) ELSE to_json(${value}) END`;
}
