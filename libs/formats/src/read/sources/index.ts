import type { TableFormat } from '../common/format.js';
import type { FileContext, Source } from '../common/source.js';
import { FORMATS } from '../formats.js';
import { withPartitionColumns } from './partition-columns.js';
import { isDirectlyReadableText, openTextSource } from './text-source.js';

/** Opens a file with the reader for its format. `mayReadDirectly` lets DuckDB read a well-formed CSV file itself. */
export async function openSource(context: FileContext, mayReadDirectly: boolean): Promise<Source> {
  const format = FORMATS.find((one): one is TableFormat => one.name === context.file.format);
  const source = await (format ? format.open(context) : openTextSource(context, mayReadDirectly));
  return withPartitionColumns(source, context);
}

/** Whether DuckDB could read the original file. Only its start and end are checked. */
export async function isDirectlyReadable(context: FileContext): Promise<boolean> {
  const { format } = context.file;
  return format === 'TEXT' ? isDirectlyReadableText(context) : format === 'PARQUET';
}
