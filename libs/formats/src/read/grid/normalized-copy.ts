import { open } from 'node:fs/promises';
import type { SkippedLines } from '#contract';
import { literal } from '#tables';
import type { FileContext, SourceColumn } from '../common/source.js';
import type { GridRow } from './grid-row.js';
import type { Layout } from './layout.js';
import { RowClassifier } from './row-classifier.js';

const NEEDS_QUOTES = /["\t\r\n]/;
export const USUAL_LINE_BYTES = 2 ** 21;

export const fieldName = (index: number): string => `c${index}`;

/** DuckDB's reader with auto-detection turned off. All fields are text, and named by position. */
export function readCsvSql(
  path: string,
  names: readonly string[],
  settings: string,
  lineBytes: number,
): string {
  const columns = names.map((name) => `${name}: 'VARCHAR'`).join(', ');
  return `read_csv(${literal(path)}, auto_detect = false, columns = {${columns}}, strict_mode = true, compression = 'none',
    hive_partitioning = false, max_line_size = ${lineBytes}, buffer_size = ${Math.max(8 * USUAL_LINE_BYTES, 2 * lineBytes)}, ${settings})`;
}

export interface NormalizedCopy {
  relation: string;
  columns: SourceColumn[];
  lineSql: string;
  skipped: SkippedLines[];
}

interface CopyHooks {
  /** Sees each of the table's rows, also those that are then rejected. */
  onRow?: (row: GridRow) => void;
  onKept?: (row: GridRow) => void;
  /** The columns in which `""` is empty text, and not a missing value. */
  keepsEmptyText?: ReadonlySet<number>;
}

/** Writes a grid's data rows, each with its line number, to a strict TSV file that DuckDB cannot misread. */
export async function writeNormalizedCopy(
  batches: AsyncIterable<readonly GridRow[]>,
  layout: Layout,
  context: FileContext,
  { onRow, onKept, keepsEmptyText }: CopyHooks = {},
): Promise<NormalizedCopy> {
  const { names } = layout;
  const path = context.session.newPath('tsv');
  let longest = 0;
  let pending = '';
  const keep = (row: GridRow): void => {
    const { line, fields, quotedFields } = row;
    onKept?.(row);
    let text = String(line);
    for (let index = 0; index < names.length; index++) {
      const field = fields[index] ?? '';
      const isEmptyText = field === '' && keepsEmptyText?.has(index) && quotedFields?.includes(index);
      text += isEmptyText || NEEDS_QUOTES.test(field) ? `\t"${field.replaceAll('"', '""')}"` : `\t${field}`;
    }
    longest = Math.max(longest, text.length);
    pending += `${text}\n`;
  };
  const classifier = new RowClassifier(layout, context, keep, onRow);

  const output = await open(path, 'w');
  let skipped: SkippedLines[];
  try {
    for await (const rows of batches) {
      for (const row of rows) classifier.add(row);
      await output.writeFile(pending);
      pending = '';
    }
    skipped = classifier.finish();
    await output.writeFile(pending);
  } finally {
    await output.close();
  }
  const settings = `header = false, delim = '\\t', quote = '"', escape = '"', new_line = '\\n', allow_quoted_nulls = false`;
  const fields = ['line', ...names.map((_name, index) => fieldName(index))];
  return {
    relation: readCsvSql(path, fields, settings, Math.max(USUAL_LINE_BYTES, 3 * longest + 1)),
    columns: names.map((name, index) => ({ name, sql: fieldName(index), holds: 'TEXT' })),
    lineSql: 'CAST(line AS BIGINT)',
    skipped,
  };
}
