import { quote, type Warning } from '#contract';
import { isBlank, kindOf, mode } from '../../grid/cells.js';
import type { CsvRecord } from './tokenizer.js';

// On a tie the first wins, because the later ones occur more often inside text and numbers.
const DELIMITERS = ['\t', '\x01', ';', '|', ','];
const SNIFFED_CELLS = 4000;
const MAX_CHANCE_CONSISTENCY = 0.7;
const MIN_LEAD = 0.02;
const ONE_WORD = /^[\p{L}\p{N}_]+$/u;

export interface DelimiterChoice extends DelimiterFit {
  delimiter: string;
  warning?: Warning;
}

/** Scores the reading that each delimiter gives. Undefined if the file is better read as one column. */
export function chooseDelimiter(
  readWith: (delimiter: string) => CsvRecord[],
  lines: readonly CsvRecord[],
): DelimiterChoice | undefined {
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const fit = measureFit(readWith(delimiter));
    return fit ? [{ delimiter, ...fit }] : [];
  });
  // The right delimiter also splits the header, so its rows begin no later than any other's.
  const earliest = Math.min(...candidates.map((candidate) => candidate.firstLine));
  const score = ({ consistency, cleanness, keyCleanness, firstLine }: DelimiterFit): number =>
    consistency + cleanness / 2 + (firstLine === earliest ? 0.3 : 0) + 0.3 * keyCleanness;
  const [best, next]: (DelimiterChoice | undefined)[] = candidates.sort((a, b) => score(b) - score(a));
  if (!best || (best.delimiter === ',' && commasAreInValues(lines))) return undefined;
  if (!next || score(best) - score(next) > MIN_LEAD) return best;
  const message = `Both ${quote(best.delimiter)} and ${quote(next.delimiter)} split the lines evenly, and the first was taken. If that is wrong, set delimiter.`;
  return { ...best, warning: { code: 'AMBIGUOUS_DELIMITER', message } };
}

interface DelimiterFit {
  /** The fraction of rows that have the most common number of fields, not counting titles and footnotes. */
  consistency: number;
  /** The fraction of fields that contain no leftover delimiter or quote. */
  cleanness: number;
  /** The same for the first column, which seldom holds a list. It counts only if every line splits evenly. */
  keyCleanness: number;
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
  const isClean = (cell: string): boolean => !/[;|\t"]|,(?! )/.test(cell) || kindOf(cell) !== 'TEXT';
  const cleanKeys = consistent.filter(({ fields }) => isClean(fields[0])).length;
  return {
    consistency: consistent.length / Math.max(table.length, split + 1, 0.5 * records.length),
    cleanness: cells.filter(isClean).length / cells.length,
    keyCleanness: consistent.length === records.length ? cleanKeys / records.length : 0,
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
