import type { ReadOptions, Warning } from '#contract';
import { isHorizontalRule, kindOf, mode } from '../../grid/cells.js';
import { shapeOf } from '../../grid/row-shape.js';
import { chooseDelimiter } from './choose-delimiter.js';
import type { Dialect } from './dialect.js';
import { guttersOf } from './fixed-width.js';
import { sniffSpacing } from './sniff-spacing.js';
import { COMMENT, type CsvRecord, Tokenizer } from './tokenizer.js';

const SNIFFED_RECORDS = 200;
const MAX_WRAPPED_LENGTH = 100_000;
const MIN_EVEN_FRACTION = 0.9;

export interface Head {
  text: string;
  isWhole: boolean;
}

export const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t|]*(?:\r|\n|$)/i;
// The header that R's write.table writes.
const NAMES_BETWEEN_SPACES = /^"[^"\r\n]+"(?: "[^"\r\n]+")+[\r\n]/;

/** The first records of the file, as a dialect would read them. */
type Read = (changes: Partial<Dialect>) => CsvRecord[];

/** Part of a dialect, with a warning if another reading is plausible too. */
interface Guess {
  dialect: Partial<Dialect>;
  warning?: Warning;
}

export function sniffDialect(head: Head, options: ReadOptions): { dialect: Dialect; warnings: Warning[] } {
  const chosenQuote = options.quote === 'none' ? undefined : (options.quote ?? '"');
  const plain: Dialect = {
    delimiter: undefined,
    quote: chosenQuote,
    backslashEscapes: false,
    isPadded: false,
  };
  const firstLine = options.headerRow || options.dataRow || 1;
  const read: Read = (changes) => {
    const records = new Tokenizer({ ...plain, ...changes }, Infinity)
      .push(head.text, head.isWhole, firstLine + SNIFFED_RECORDS)
      .filter((record) => record.text.trim() !== '');
    const table = records.filter((record) => record.line >= firstLine);
    return table.length > 0 ? table : records.slice(-SNIFFED_RECORDS);
  };

  if (options.columnWidths)
    return {
      dialect: { ...plain, quote: undefined, gutters: guttersOf(options.columnWidths) },
      warnings: [],
    };

  const chosen = options.delimiter === 'tab' || options.delimiter === '\\t' ? '\t' : options.delimiter;
  const quotes =
    options.quote === undefined && /(^|[,;|\t]) ?'/m.test(head.text) ? [chosenQuote, "'"] : [chosenQuote];
  const quote = quotes.findLast(
    (candidate) => candidate !== "'" || quotes.length === 1 || usesSingleQuotes(read({ quote: undefined })),
  );
  const stated =
    chosen ?? SEPARATOR_LINE.exec(head.text)?.[1] ?? (NAMES_BETWEEN_SPACES.test(head.text) ? ' ' : undefined);
  const separation: Guess = stated
    ? { dialect: { delimiter: chosen === 'none' ? undefined : stated } }
    : guessSeparation((changes) => read({ quote, ...changes }));
  const dialect = { ...plain, quote, ...separation.dialect };
  const warnings = separation.warning ? [separation.warning] : [];
  if (dialect.gutters) return { dialect, warnings };

  const records = read(dialect);
  dialect.backslashEscapes =
    head.text.includes(`\\${quote}`) &&
    usesBackslashes(records, read({ ...dialect, backslashEscapes: true }));
  const width = mode(records.map(({ fields }) => fields.length).filter((count) => count > 1));
  const rows = records.filter(({ fields }) => fields.length === width);
  dialect.isPadded = options.trim !== false && isPadded(rows, dialect.delimiter);
  dialect.shape =
    width === undefined
      ? undefined
      : shapeOf(
          rows.slice(1).map(({ fields }) => fields),
          width,
        );
  if (options.quote === undefined && dialect.delimiter === '\t' && quotesAreText(read(dialect))) {
    const message =
      'The quotes in the file do not pair up, so they were all kept as text. If they enclose fields, set quote to ".';
    return {
      dialect: { ...dialect, quote: undefined },
      warnings: [...warnings, { code: 'STRAY_QUOTES', message }],
    };
  }
  return { dialect, warnings };
}

function guessSeparation(read: Read): Guess {
  const lines = read({});
  const delimited = chooseDelimiter((delimiter) => read({ delimiter }), lines);
  const wrapped = guessWrappedLines(read, lines);
  if (wrapped) return wrapped;
  const guess = { dialect: { delimiter: delimited?.delimiter }, warning: delimited?.warning };
  const isOnlyInComments =
    delimited && lines.every(({ text }) => COMMENT.test(text) || !text.includes(delimited.delimiter));
  if (!delimited || isOnlyInComments) return sniffSpacing(read({ quote: undefined })) ?? guess;

  // Commas that split the lines unevenly, and not the header, may be punctuation in a table of fixed width.
  const isConvincing = delimited.consistency >= MIN_EVEN_FRACTION && delimited.firstLine === lines[0].line;
  const spaced =
    isConvincing || delimited.delimiter !== ',' ? undefined : sniffSpacing(read({ quote: undefined }));
  const header = lines.find(({ line }) => line === spaced?.dialect.firstLine);
  return spaced?.dialect.gutters && !header?.text.includes(',') ? spaced : guess;
}

function guessWrappedLines(read: Read, lines: readonly CsvRecord[]): Guess | undefined {
  const wrapped = lines.flatMap(
    ({ text }) => /^"((?:[^"]|"")*)"[;,]*$/.exec(text.slice(0, MAX_WRAPPED_LENGTH))?.[1] ?? [],
  );
  // `1,5` and `Smith, Jo` are quoted because they are single values.
  const areValues = wrapped.every(
    (text) => kindOf(text) !== 'TEXT' || !/[;|\t]|,(?! )|^\d+, |, [\d.]+$/.test(text),
  );
  if (areValues || wrapped.length < MIN_EVEN_FRACTION * (lines.length - 1)) return undefined;
  const unwrapped = (delimiter?: string): CsvRecord[] => read({ delimiter, wrapsLines: true });
  const best = chooseDelimiter(unwrapped, lines);
  if (
    !best ||
    best.firstLine !== lines[0].line ||
    !unwrapped(best.delimiter).some((record) => record.isUnwrapped)
  )
    return undefined;
  const message =
    'Whole lines are in quotes. Those were removed, and the lines were split into fields. If the file has one column, set delimiter to none.';
  return {
    dialect: { delimiter: best.delimiter, wrapsLines: true },
    warning: { code: 'LINES_UNQUOTED', message },
  };
}

/** Whether stray quotes outnumber those that enclose a field. */
function quotesAreText(records: readonly CsvRecord[]): boolean {
  const stray = records.filter((record) => record.quoting).length;
  const enclosing = records.filter((record) => record.quotedFields?.length);
  const needQuotes = enclosing.some(({ fields }) => fields.some((cell) => /[\t\r\n"]/.test(cell)));
  return stray > 0 && stray >= enclosing.length && !needQuotes;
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

/** Whether nearly every delimiter before a value is followed by a space, in records of the table's width. */
function isPadded(records: readonly CsvRecord[], delimiter: string | undefined): boolean {
  const rows = records.filter((record) => !isHorizontalRule(record));
  // The header is skipped, as it is often typed separately from the rows.
  const cells = rows
    .slice(rows.length > 1 ? 1 : 0)
    .flatMap(({ text, isUnwrapped }) =>
      (isUnwrapped ? text.slice(1, -1).replaceAll('""', '"') : text)
        .replace(/"[^"]*"/g, '""')
        .split(delimiter ?? '\n')
        .slice(1),
    )
    // Some writers pad only what they do not quote.
    .filter((cell) => cell.trim() !== '' && !cell.startsWith('"'));
  return cells.length > 0 && cells.filter((cell) => cell.startsWith(' ')).length >= 0.9 * cells.length;
}
