import { canReadDirectly, openCsv } from './csv/csv-source.js';
import type { Head } from './csv/sniff-dialect.js';
import { readHead } from '../encoding/index.js';
import { isJsonUnderComments, looksLikeJson, openJson } from './json/index.js';
import { commentedJsonError } from '../common/errors.js';
import type { FileContext, Source } from '../common/source.js';

const HEAD_BYTES = 2 ** 20;

/** Opens CSV or JSON. `mayReadDirectly` lets DuckDB read a well-formed CSV file itself. */
export async function openTextSource(context: FileContext, mayReadDirectly: boolean): Promise<Source> {
  const head = await readCsvHead(context);
  return head ? openCsv(context, head, mayReadDirectly) : openJson(context);
}

/** Whether DuckDB could read the original file. Only its start and end are checked. */
export async function isDirectlyReadableText(context: FileContext): Promise<boolean> {
  const head = await readCsvHead(context);
  return head !== undefined && canReadDirectly(context, head);
}

/** Returns undefined if the file is JSON. */
async function readCsvHead(context: FileContext): Promise<Head | undefined> {
  const head = await readHead(context, HEAD_BYTES);
  if (context.options.delimiter === undefined && looksLikeJson(head.text)) return undefined;
  if (context.options.delimiter === undefined && isJsonUnderComments(head.text))
    throw commentedJsonError(context.file);
  // Sniffing the dialect needs a few lines.
  const isTooShort = !head.isWhole && head.text.split(/[\r\n]+/, 4).length < 4;
  return isTooShort ? readHead(context, 2 * context.limits.lineBytes) : head;
}
