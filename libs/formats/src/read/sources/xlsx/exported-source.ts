import { open } from 'node:fs/promises';
import { SHEET_LIMITS } from '#contract';
import { COLUMNS_PER_PASS, explainResourceError } from '#tables';
import { damagedError } from '../../common/archive-errors.js';
import { checkColumnCount, lineTooLongError } from '../../common/errors.js';
import type { FileContext, Source, SourceColumn } from '../../common/source.js';
import { fieldName, readCsvSql, USUAL_LINE_BYTES } from '../../grid/normalized-copy.js';
import type { Cell } from '../workbook/sheet.js';
import { columnTypeOf, type ExportNote } from './export-note.js';

/** A sheet that Assay exported, and that nothing has changed since. */
export interface ExportedSheet extends ExportNote {
  name: string;
  /** Yields after each chunk of cells. */
  scan(onCell: (cell: Cell) => void): AsyncIterable<void>;
}

const CSV_SETTINGS = `header = false, delim = '\\t', quote = '"', escape = '"', new_line = '\\n', allow_quoted_nulls = false`;

/** Reads it as it was written: nothing is inferred, and no row is taken for a title or a footnote. */
export async function exportedSource(context: FileContext, sheet: ExportedSheet): Promise<Source> {
  const { session, file, limits } = context;
  checkColumnCount(file, sheet.types.length, limits);
  if (sheet.rowCount > SHEET_LIMITS.rows) throw damagedError(file, 'a workbook');
  const { path, names, longest } = await copyCells(context, sheet);
  const fields = sheet.types.map((_, at) => fieldName(at));
  const relation = readCsvSql(
    path,
    ['line', ...fields],
    CSV_SETTINGS,
    Math.max(USUAL_LINE_BYTES, 3 * longest + 1),
  );
  const columns = sheet.types.map((type, at): SourceColumn => {
    const text = type.endsWith('[]') ? `CAST(CAST(${fields[at]} AS JSON) AS VARCHAR[])` : fields[at];
    return { name: names[at] ?? '', sql: `CAST(${text} AS ${type})`, holds: columnTypeOf(type) ?? 'TEXT' };
  });
  try {
    for (let start = 0; start < columns.length; start += COLUMNS_PER_PASS) {
      const counts = columns.slice(start, start + COLUMNS_PER_PASS).map(({ sql }) => `count(${sql})`);
      await session.run(`SELECT ${counts.join(', ')} FROM ${relation}`);
    }
  } catch (error) {
    throw explainResourceError(error, session.options) ?? damagedError(file, 'a workbook', error);
  }
  const detected = { format: 'XLSX', sheet: sheet.name, headerRow: 1, dataRow: 2 } as const;
  return { relation, columns, lineSql: 'CAST(line AS BIGINT)', decimalMark: '.', detected };
}

/** Writes the rows as TSV, in which only a missing value is unquoted. */
async function copyCells(
  { session, file, limits }: FileContext,
  sheet: ExportedSheet,
): Promise<{ path: string; names: (string | undefined)[]; longest: number }> {
  const path = session.newPath('tsv');
  const [width, lastLine] = [sheet.types.length, sheet.rowCount + 1];
  const names: string[] = [];
  let [line, longest, rowLength] = [2, 0, 0];
  let fields = Array<string>(width).fill('');
  const finished: string[] = [];
  const finishRow = (): void => {
    const text = `${line++}\t${fields.join('\t')}\n`;
    longest = Math.max(longest, text.length);
    finished.push(text);
    [fields, rowLength] = [Array<string>(width).fill(''), 0];
  };
  const onCell = (cell: Cell): void => {
    if (cell.column >= width || cell.line > lastLine || (cell.line !== 1 && !(cell.line >= line)))
      throw damagedError(file, 'a workbook');
    if (cell.line === 1) return void (names[cell.column] = cell.text);
    while (line < cell.line) finishRow();
    if ((rowLength += cell.text.length) > limits.lineBytes) throw lineTooLongError(file, line, limits);
    fields[cell.column] = `"${cell.text.replaceAll('"', '""')}"`;
  };
  const output = await open(path, 'w');
  try {
    for await (const _ of sheet.scan(onCell)) await output.writeFile(finished.splice(0).join(''));
    while (line <= lastLine) finishRow();
    await output.writeFile(finished.join(''));
  } finally {
    await output.close();
  }
  return { path, names, longest };
}
