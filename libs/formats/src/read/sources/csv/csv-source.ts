import { quote, type Warning } from '#contract';
import { openText, sniffEncoding } from '../../encoding/index.js';
import { findLayout, type Layout } from '../../grid/layout.js';
import { sampleRows } from '../../grid/sample-rows.js';
import { lineTooLongError } from '../../common/errors.js';
import type { FileContext, Source } from '../../common/source.js';
import { looksWellFormed, readDirectly } from './direct-read.js';
import { type Head, SEPARATOR_LINE, sniffDialect } from './sniff-dialect.js';
import { copyRows } from './copy-rows.js';
import type { Dialect } from './dialect.js';
import { type CsvRecord, Tokenizer } from './tokenizer.js';

interface Sniffed {
  dialect: Dialect;
  sample: CsvRecord[];
  layout: Layout;
  warnings: Warning[];
}

/** Whether `openCsv` would let DuckDB read the original file. */
export async function canReadDirectly(context: FileContext, head: Head): Promise<boolean> {
  return isWellFormed(context, await sniff(context, head));
}

/**
 * With `mayReadDirectly`, DuckDB reads the original file if it looks well formed. Otherwise it reads a
 * normalized copy.
 */
export async function openCsv(context: FileContext, head: Head, mayReadDirectly: boolean): Promise<Source> {
  const sniffed = await sniff(context, head);
  const { dialect, sample, layout, warnings } = sniffed;
  for (const warning of [...warnings, ...layout.warnings]) context.warn(warning);
  if ((dialect.delimiter ?? dialect.gutters ?? context.options.delimiter) === undefined)
    warnIfUnsplit(sample, context);

  const describe = (encoding: string): Pick<Source, 'decimalMark' | 'detected'> => ({
    // Spreadsheets use semicolons in locales with a decimal comma.
    decimalMark: dialect.delimiter === ';' ? ',' : undefined,
    detected: {
      format: 'CSV',
      encoding,
      delimiter: dialect.delimiter,
      quote: dialect.quote,
      headerRow: layout.header?.line ?? 0,
      dataRow: layout.dataLine,
    },
  });
  if (mayReadDirectly && (await isWellFormed(context, sniffed))) {
    return {
      ...readDirectly(sample, layout, dialect, context),
      ...describe('utf-8'),
      lineSql: undefined,
      isUnchecked: true,
    };
  }
  let encoding = 'utf-8';
  async function* records(pass: FileContext): AsyncGenerator<CsvRecord[]> {
    const text = await openText(pass);
    yield* readRecords(text.chunks, dialect, pass);
    encoding = text.encoding();
  }
  const { skipped, ...copy } = await copyRows(records, sniffed, context);
  const { decimalMark, detected } = describe(encoding);
  const trimmed = dialect.isPadded || dialect.gutters !== undefined;
  return { ...copy, decimalMark, detected: { ...detected, skipped, trimmed } };
}

async function sniff(context: FileContext, head: Head): Promise<Sniffed> {
  const { dialect, warnings } = sniffDialect(head, context.options);
  const quiet = await openText({ ...context, warn: () => undefined });
  const sample = await sampleRows(readRecords(quiet.chunks, dialect, context), context.options);
  return { dialect, warnings, sample, layout: findLayout(sample, context, false) };
}

async function isWellFormed(context: FileContext, { dialect, sample, layout }: Sniffed): Promise<boolean> {
  return (
    (await sniffEncoding(context)).encoding === 'utf-8' && looksWellFormed(sample, layout, dialect, context)
  );
}

async function* readRecords(
  chunks: AsyncIterable<string>,
  dialect: Dialect,
  { file, limits }: FileContext,
): AsyncGenerator<CsvRecord[]> {
  const tokenizer = new Tokenizer(dialect, limits.lineBytes);
  const check = (records: CsvRecord[]): CsvRecord[] => {
    const long = records.find(
      ({ text }) => text.length * 3 > limits.lineBytes && Buffer.byteLength(text) > limits.lineBytes,
    );
    const line = tokenizer.overlongLine ?? long?.line;
    if (line !== undefined || tokenizer.bufferedLength > limits.lineBytes)
      throw lineTooLongError(file, line ?? tokenizer.line, limits);
    // Excel's `sep=` line was used in sniffing, and is not a row.
    if (records[0]?.line === 1 && SEPARATOR_LINE.test(records[0].text)) records.shift();
    return records;
  };
  for await (const chunk of chunks) yield check(tokenizer.push(chunk, false));
  yield check(tokenizer.push('', true));
}

/** One column whose rows all split evenly on some other character is probably several. */
function warnIfUnsplit(sample: readonly CsvRecord[], context: FileContext): void {
  const lines = sample.map((record) => record.text.trim()).filter((line) => line !== '');
  const separators = { ' ': /\s+/, ':': ':', '^': '^', '~': '~', '¦': '¦', ',': ',', ';': ';' };
  for (const [delimiter, separator] of Object.entries(separators)) {
    const widths = new Set(
      lines.slice(delimiter === ',' || delimiter === ';' ? 1 : 0).map((line) => line.split(separator).length),
    );
    if (lines.length < 2 || widths.size > 1 || widths.has(1)) continue;
    const message = `The file was read as one column. If ${quote(delimiter)} separates its fields, set delimiter to that.`;
    return context.warn({ code: 'ONE_COLUMN', message });
  }
}
