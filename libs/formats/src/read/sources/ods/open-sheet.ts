import { AssayError } from '#contract';
import { damagedError } from '../../common/archive-errors.js';
import { checkColumnCount, lineTooLongError, theFile, unpackedTooLargeError } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import { entryBytes, listZip, type ZipEntry } from '../../common/zip-file.js';
import type { GridRow } from '../../grid/grid-row.js';
import { chooseSheet } from '../workbook/choose-sheet.js';
import { isDotted } from '../workbook/dotted-text.js';
import { scanXml } from '../workbook/scan-xml.js';
import type { OpenSheet } from '../workbook/sheet.js';
import { ContentRows, type RowRun } from './content-rows.js';
import { SheetSummary } from './sheet-summary.js';

/** LibreOffice's limit, with very large sheets turned on. */
const MAX_ROWS = 2 ** 24;
const BATCH_BYTES = 2 ** 20;

/** Opens the chosen sheet of an OpenDocument spreadsheet. All its sheets are in one XML part, which is streamed. */
export async function openSheet(context: FileContext): Promise<OpenSheet> {
  const { file, limits } = context;
  const content = await findContent(context);
  const summaries: SheetSummary[] = [];
  const summaryOf = (sheet: number): SheetSummary => (summaries[sheet] ??= new SheetSummary());
  const survey = new ContentRows(context, (row) => summaryOf(row.sheet).add(row));
  for await (const _ of scanXml(context, entryBytes(file, content), survey));

  const tab = await chooseSheet(
    context,
    survey.sheets,
    (one) => summaryOf(survey.sheets.indexOf(one)).head.rows,
  );
  const chosen = survey.sheets.indexOf(tab);
  const summary = summaryOf(chosen);
  checkColumnCount(file, summary.width, limits);
  if (summary.expandedBytes > limits.unpackedBytes) throw unpackedTooLargeError(file, limits);
  if (summary.lastLine > MAX_ROWS)
    throw new AssayError(
      'TOO_LARGE',
      `${theFile(file)} has more than ${MAX_ROWS} rows, which no spreadsheet holds. Save the table as CSV.`,
    );
  const warning = summary.formulas.warning();
  if (warning) context.warn(warning);

  return {
    sheet: tab.name,
    mergedRanges: () => summary.mergedRanges(),
    async *rows() {
      const runs: RowRun[] = [];
      const handler = new ContentRows(context, (row) => row.sheet === chosen && runs.push(row));
      for await (const _ of scanXml(context, entryBytes(file, content), handler)) {
        yield* expand(runs.splice(0), context);
        if (handler.sheets.length > chosen + 1) return;
      }
    },
  };
}

function* expand(runs: readonly RowRun[], { file, limits }: FileContext): Generator<GridRow[]> {
  const batch: GridRow[] = [];
  let batchBytes = 0;
  for (const { line, repeats, cells } of runs) {
    const fields: string[] = [];
    const dottedTextFields: number[] = [];
    let bytes = 0;
    for (const cell of cells.filter(({ text }) => text !== '')) {
      bytes += Buffer.byteLength(cell.text) * cell.repeats;
      while (fields.length < cell.column + cell.repeats)
        fields.push(fields.length < cell.column ? '' : cell.text);
      if (cell.isText && isDotted(cell.text))
        for (let at = cell.column; at < fields.length; at++) dottedTextFields.push(at);
    }
    if (bytes > limits.lineBytes) throw lineTooLongError(file, line, limits);
    for (let index = 0; index < repeats && fields.length > 0; index++) {
      batch.push({ line: line + index, fields, dottedTextFields });
      if ((batchBytes += bytes + fields.length) < BATCH_BYTES) continue;
      batchBytes = 0;
      yield batch.splice(0);
    }
  }
  if (batch.length > 0) yield batch;
}

async function findContent({ file }: FileContext): Promise<ZipEntry> {
  const entries = await listZip(file);
  const manifest = entries.find(({ name }) => name === 'META-INF/manifest.xml');
  for await (const bytes of manifest ? entryBytes(file, manifest) : []) {
    if (!bytes.includes(':encryption-data')) continue;
    const message = `${theFile(file)} is a password-protected workbook, which cannot be read. Remove the password and save it again.`;
    throw new AssayError('UNSUPPORTED_FILE', message);
  }
  const content = entries.find(({ name }) => name === 'content.xml');
  if (!content) throw damagedError(file, 'a workbook');
  return content;
}
