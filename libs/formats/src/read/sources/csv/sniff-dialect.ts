import type { ReadOptions } from '#contract';
import { isBlank, isHorizontalRule, kindOf, mode } from '../../grid/cells.js';
import { type CsvRecord, type Dialect, Tokenizer } from './tokenizer.js';

// On a tie the first wins, because the later ones occur more often inside text and numbers.
const DELIMITERS = ['\t', '\x01', ';', '|', ','];
const SNIFFED_RECORDS = 200;
const SNIFFED_CELLS = 4000;
const MAX_CHANCE_CONSISTENCY = 0.7;
const ONE_WORD = /^[\p{L}\p{N}_]+$/u;

export interface Head {
  text: string;
  isWhole: boolean;
}

export const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t|]*(?:\r|\n|$)/i;
// The header that R's write.table writes.
const NAMES_BETWEEN_SPACES = /^"[^"\r\n]+"(?: "[^"\r\n]+")+[\r\n]/;

export function sniffDialect(head: Head, options: ReadOptions): Dialect {
  const chosenQuote = options.quote === 'none' ? undefined : (options.quote ?? '"');
  const plain: Dialect = {
    delimiter: undefined,
    quote: chosenQuote,
    backslashEscapes: false,
    isPadded: false,
  };
  const firstLine = options.headerRow || options.dataRow || 1;
  const read = (changes: Partial<Dialect>): CsvRecord[] => {
    const records = new Tokenizer({ ...plain, ...changes }, Infinity)
      .push(head.text, head.isWhole, firstLine + SNIFFED_RECORDS)
      .filter((record) => record.text.trim() !== '');
    const table = records.filter((record) => record.line >= firstLine);
    return table.length > 0 ? table : records.slice(-SNIFFED_RECORDS);
  };

  const chosen = options.delimiter === 'tab' || options.delimiter === '\\t' ? '\t' : options.delimiter;
  const quotes =
    options.quote === undefined && /(^|[,;|\t]) ?'/m.test(head.text) ? [chosenQuote, "'"] : [chosenQuote];
  const quote = quotes.findLast(
    (candidate) => candidate !== "'" || quotes.length === 1 || usesSingleQuotes(read({ quote: undefined })),
  );
  const delimiter =
    chosen ??
    SEPARATOR_LINE.exec(head.text)?.[1] ??
    (NAMES_BETWEEN_SPACES.test(head.text) ? ' ' : undefined) ??
    chooseDelimiter((candidate) => read({ delimiter: candidate, quote }), read({ quote }));

  const records = read({ delimiter, quote });
  const backslashEscapes =
    head.text.includes(`\\${quote}`) &&
    usesBackslashes(records, read({ delimiter, quote, backslashEscapes: true }));
  return {
    delimiter,
    quote,
    backslashEscapes,
    isPadded: options.trim !== false && isPadded(records, delimiter),
  };
}

function chooseDelimiter(
  readWith: (delimiter: string) => CsvRecord[],
  lines: readonly CsvRecord[],
): string | undefined {
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const fit = measureFit(readWith(delimiter));
    return fit ? [{ delimiter, ...fit }] : [];
  });
  // The right delimiter also splits the header, so its rows begin no later than any other's.
  const earliest = Math.min(...candidates.map((candidate) => candidate.firstLine));
  const score = ({ consistency, cleanness, firstLine }: DelimiterFit): number =>
    consistency + cleanness / 2 + (firstLine === earliest ? 0.3 : 0);
  const best = candidates.sort((a, b) => score(b) - score(a)).at(0);
  return best?.delimiter === ',' && commasAreInValues(lines) ? undefined : best?.delimiter;
}

interface DelimiterFit {
  /** The fraction of rows that have the most common number of fields, not counting titles and footnotes. */
  consistency: number;
  /** The fraction of fields that contain no leftover delimiter or quote. */
  cleanness: number;
  firstLine: number;
}

function measureFit(records: readonly CsvRecord[]): DelimiterFit | undefined {
  const isSplit = (record: CsvRecord): boolean => record.fields.length > 1;
  const nonBlank = records.filter((record) => !isBlank(record));
  const width = mode(
    (nonBlank.length > 0 ? nonBlank : records).filter(isSplit).map((record) => record.fields.length),
  );
  const table = records.slice(records.findIndex(isSplit), records.findLastIndex(isSplit) + 1);
  const consistent = table.filter((record) => record.fields.length === width && !record.quoting);
  const split = records.filter(isSplit).length;
  if (consistent.length === 0 || (!isSplit(records[0]) && (split < 2 || split < 0.3 * records.length)))
    return undefined;
  if (consistent.length <= MAX_CHANCE_CONSISTENCY * table.length && isSingleColumnList(records))
    return undefined;
  const cells = consistent.flatMap((record) => record.fields).slice(0, SNIFFED_CELLS);
  // A comma before a space is punctuation.
  const clean = cells.filter((cell) => !/[;|\t"]|,(?! )/.test(cell) || kindOf(cell) !== 'TEXT');
  return {
    consistency: consistent.length / Math.max(table.length, split + 1, 0.5 * records.length),
    cleanness: clean.length / cells.length,
    firstLine: table[0].line,
  };
}

/** Whether it is a single column: a one-word header, then lines of which only some contain the delimiter. */
function isSingleColumnList([first, ...rest]: readonly CsvRecord[]): boolean {
  const fromFirstSplit = rest.slice(rest.findIndex(({ fields }) => fields.length > 1));
  return (
    ONE_WORD.test(first.text) &&
    rest[0].line === first.line + 1 &&
    fromFirstSplit.some(({ fields }) => fields.length === 1) &&
    !fromFirstSplit.some(
      ({ fields }) => fields.length > 1 && fields.some((cell) => kindOf(cell) === 'NUMBER'),
    )
  );
}

/** Whether it is a single column of values such as `1,5` or `Smith, John`. */
function commasAreInValues([first, ...rest]: readonly CsvRecord[]): boolean {
  if (first.text.includes(',') || rest[0]?.line !== first.line + 1) return false;
  if (rest.every((line) => kindOf(line.text) !== 'TEXT')) return true;
  return ONE_WORD.test(first.text) && rest.every((line) => !/,\S/.test(line.text));
}

function usesSingleQuotes(lines: readonly CsvRecord[]): boolean {
  const count = (pattern: RegExp): number => lines.filter((line) => pattern.test(line.text)).length;
  return count(/(^|[,;|\t] ?)'[^']*'([,;|\t]|$)/) > lines.length / 2 && count(/(^|[,;|\t] ?)"/) === 0;
}

/** In a file that doubles its quotes, `\"` can only be a backslash at the end of a field, or before a doubled quote. */
function usesBackslashes(doubled: readonly CsvRecord[], backslashed: readonly CsvRecord[]): boolean {
  const countErrors = (records: readonly CsvRecord[]): number => {
    const width = mode(records.map((record) => record.fields.length));
    return records.filter(
      (record) => record.quoting || record.usesOtherEscape || record.fields.length !== width,
    ).length;
  };
  return countErrors(backslashed) < countErrors(doubled);
}

/** Whether nearly every delimiter before a value is followed by a space. */
function isPadded(records: readonly CsvRecord[], delimiter: string | undefined): boolean {
  const width = mode(records.map((record) => record.fields.length).filter((count) => count > 1));
  const rows = records.filter((record) => record.fields.length === width && !isHorizontalRule(record));
  // The header is skipped, as it is often typed separately from the rows.
  const cells = rows
    .slice(rows.length > 1 ? 1 : 0)
    .flatMap(({ text }) =>
      text
        .replace(/"[^"]*"/g, '""')
        .split(delimiter ?? '\n')
        .slice(1),
    )
    // Some writers pad only what they do not quote.
    .filter((cell) => cell.trim() !== '' && !cell.startsWith('"'));
  return cells.length > 0 && cells.filter((cell) => cell.startsWith(' ')).length >= 0.9 * cells.length;
}
