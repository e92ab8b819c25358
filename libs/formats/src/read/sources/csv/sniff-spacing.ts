import type { Warning } from '#contract';
import { isHorizontalRule, kindOf } from '../../grid/cells.js';
import { shapeOf, typedCount } from '../../grid/row-shape.js';
import type { Dialect } from './dialect.js';
import { cutLine, findGutters, widthsOf } from './fixed-width.js';
import { COMMENT, type CsvRecord } from './tokenizer.js';

/** A reading of a file whose columns have only spaces between them. */
export interface SpacedReading {
  dialect: Partial<Dialect>;
  /** Its rows times its columns. */
  cells: number;
  warning?: Warning;
}

const MAX_TITLE_LINES = 12;
const MAX_LINE_LENGTH = 5000;
const MIN_TABLE_FRACTION = 0.5;
const MIN_EVEN_FRACTION = 0.9;
const WIDE_GAP = /\S {2,}\S/;
const ONE_COLUMN = 'If the file has one column, set delimiter to none.';

/** Tries each start of the table with both kinds of spacing, and takes the first that gives a table. */
export function sniffSpacing(records: readonly CsvRecord[]): SpacedReading | undefined {
  const lines = records.filter(({ text }) => !COMMENT.test(text));
  const commented = withCommentedHeader(records, lines);
  if (commented) return commented;
  for (let start = 0; start < Math.min(MAX_TITLE_LINES, lines.length - 1); start++) {
    const table = withoutNotes(lines.slice(start));
    if (table.length < Math.max(2, MIN_TABLE_FRACTION * lines.length)) break;
    // Lines with no gap above them may be the values of one column, under its name.
    const isUnderText = start > 0 && lines[start - 1].line === table[0].line - 1;
    if (isUnderText && !table.every(({ text }) => WIDE_GAP.test(text))) continue;
    const split = splitAtSpaces(table);
    const reading = cutAtGutters(table, split) ?? split;
    if (reading) return reading;
  }
  return undefined;
}

function withCommentedHeader(
  records: readonly CsvRecord[],
  lines: readonly CsvRecord[],
): SpacedReading | undefined {
  const comment = records[records.indexOf(lines[0]) - 1];
  const hasHeader = lines[0]?.text
    .trim()
    .split(/\s+/)
    .every((cell) => kindOf(cell) === 'TEXT');
  if (!comment || hasHeader || comment.line !== lines[0].line - 1) return undefined;
  const reading = splitAtSpaces([
    { ...comment, text: comment.text.replace(COMMENT, '') },
    ...withoutNotes(lines),
  ]);
  const message = `The words of the comment in line ${comment.line} were read as the header. To number the columns, set headerRow to 0 and dataRow to ${lines[0].line}.`;
  return reading && { ...reading, warning: { code: 'AMBIGUOUS_HEADER', message } };
}

/** Leaves out the last few lines, if a blank line sets them apart. */
function withoutNotes(lines: readonly CsvRecord[]): readonly CsvRecord[] {
  const end = lines.findIndex(
    ({ line }, index) =>
      index > Math.max(2, lines.length - MAX_TITLE_LINES) && line > lines[index - 1].line + 1,
  );
  return end === -1 ? lines : lines.slice(0, end);
}

const isAligned = (lines: readonly CsvRecord[]): boolean =>
  lines.filter(({ text }) => WIDE_GAP.test(text)).length >= lines.length / 2;

function splitAtSpaces(lines: readonly CsvRecord[]): SpacedReading | undefined {
  const [top = [], ...rows] = lines
    .filter((line) => !isHorizontalRule(line))
    .map(({ text }): string[] => text.match(/"[^"]*"|\S+/g) ?? []);
  // Beside quotes, the tokenizer takes only spaces for the delimiter.
  if (lines.some(({ text }) => text.includes('"') && text.includes('\t'))) return undefined;
  const width = rows[0]?.length ?? 0;
  const even = rows.filter((fields) => fields.length === width);
  if (width < 2 || top.length !== width || even.length < MIN_EVEN_FRACTION * rows.length) return undefined;
  const reading = { dialect: { delimiter: ' ', firstLine: lines[0].line }, cells: (even.length + 1) * width };
  const typed = typedCount(shapeOf(even, width));
  if (isAligned(lines)) return typed > 0 ? reading : undefined;

  // Single spaces are also in names, addresses, phone numbers and timestamps.
  const areValues = lines
    .slice(1)
    .every(({ text }) => kindOf(text) !== 'TEXT' || /^\s*(\+|\(?0\d)/.test(text));
  const hasHeader = top.every((cell) => kindOf(cell) === 'TEXT');
  const isTable = typed === width || (width > 2 && (hasHeader ? typed > 0 : typed > width / 2));
  if (areValues || !isTable) return undefined;
  const message = `Spaces were taken to separate the fields. ${ONE_COLUMN}`;
  return {
    ...reading,
    warning: hasHeader && typed === width ? undefined : { code: 'AMBIGUOUS_DELIMITER', message },
  };
}

function cutAtGutters(
  lines: readonly CsvRecord[],
  split: SpacedReading | undefined,
): SpacedReading | undefined {
  const texts = lines.map(({ text }) => text);
  const length = Math.max(...texts.map((text) => text.length));
  if (!isAligned(lines) || length > MAX_LINE_LENGTH || texts.some((text) => text.includes('\t')))
    return undefined;
  const gutters = findGutters(texts);
  const rows = lines.filter((line) => !isHorizontalRule(line)).map(({ text }) => cutLine(text, gutters));
  const cells = rows.flat();
  // A wide gap inside a cell is a gutter that a title or a misaligned line has closed.
  const unsplit = rows.filter((fields) => fields.some((cell) => WIDE_GAP.test(cell)));
  const isTitled = rows[0].length === 1 || (rows[0].slice(1).every((cell) => cell === '') && rows.length > 2);
  if (gutters.length === 0 || isTitled || unsplit.length > (1 - MIN_EVEN_FRACTION) * rows.length)
    return undefined;
  const joinsNumbers = (cell: string): boolean =>
    kindOf(cell) === 'TEXT' && cell.split(' ').every((word) => kindOf(word) === 'NUMBER');
  if (split && cells.some((cell) => cell.startsWith('"') || joinsNumbers(cell))) return undefined;
  const widths = widthsOf(gutters, length).join(', ');
  const message = `The file was read as columns of fixed width: ${widths}. If those are wrong, set columnWidths. ${ONE_COLUMN}`;
  return {
    dialect: { delimiter: undefined, quote: undefined, gutters, firstLine: lines[0].line },
    cells: cells.length,
    // Where splitting at every space gives the same cells, there is no doubt.
    warning: split?.cells === cells.length ? undefined : { code: 'FIXED_WIDTH', message },
  };
}
