import type { GridRow } from './grid-row.js';
import type { Body } from './body-profile.js';
import { filledCount, hasOnlyFirstCell, isBlank, isFilled, isRule, kindOf } from './cells.js';

/** The top of a table, by what each row is. Rows that are in no list are titles. */
export interface TableTop {
  /** The row that names the first column, or else the most columns. None if the data starts at once. */
  header: GridRow | undefined;
  /** All the rows that names could be made of, the header among them. */
  labelRows: GridRow[];
  unitRows: GridRow[];
  dataLine: number;
}

const MAX_TITLE_ROWS = 60;
const MAX_LABEL_ROWS = 6;

export function findHeader(sample: readonly GridRow[], body: Body): TableTop {
  const rows = skipTitles(sample, body).filter((row) => !isBlank(row));
  const [first] = rows;
  if (body.isData(first) || (rows.length === 1 && first.fields.every((cell) => kindOf(cell) !== 'TEXT'))) {
    return { header: undefined, labelRows: [], unitRows: [], dataLine: first.line };
  }

  const block = [first];
  while (
    block.length < Math.min(MAX_LABEL_ROWS, rows.length - 1) &&
    continuesLabels(block, rows[block.length], body)
  ) {
    block.push(rows[block.length]);
  }
  const worded = block.filter((row) => row === first || !isRule(row));
  const stubs = worded.filter((row) => isFilled(row.fields[0]));
  const header = (stubs.length > 0 ? stubs : worded).reduce((best, row) =>
    filledCount(row) > filledCount(best) ? row : best,
  );
  const below = block.filter((row) => row.line > header.line);
  const namesMore = (row: GridRow): boolean =>
    !isRule(row) && row.fields.some((cell, at) => isFilled(cell) && !isFilled(header.fields[at]));
  if (below.some(namesMore))
    return {
      header,
      labelRows: worded,
      unitRows: block.filter((row) => !worded.includes(row)),
      dataLine: rows[block.length].line,
    };

  const firstData = below.findIndex(
    (row, index) => !body.isUnits(row, header, index > 0 && !isRule(below[index - 1])),
  );
  const unitRows = firstData === -1 ? below : below.slice(0, firstData);
  const labelRows = block.filter((row) => row.line <= header.line);
  return {
    header,
    labelRows,
    unitRows,
    dataLine: rows[labelRows.length + unitRows.length]?.line ?? header.line + 1,
  };
}

function continuesLabels(block: readonly GridRow[], next: GridRow, body: Body): boolean {
  const last = block[block.length - 1];
  if (isRule(next)) return true;
  if (body.isDataInWords(next)) return false;
  const hasGaps = filledCount(last) <= body.width / 2;
  if (body.values(next).length > 0) return hasGaps && body.hasNumberedLabels(next);
  const isFullText = filledCount(next) === body.width && next.fields.every((cell) => kindOf(cell) === 'TEXT');
  return body.words(next).length > 0 || (hasGaps && body.width > 3 && isFullText);
}

function skipTitles(sample: readonly GridRow[], body: Body): GridRow[] {
  const top = sample.slice(0, MAX_TITLE_ROWS);
  const breadth = Math.min(body.width, Math.max(...sample.map(filledCount)));
  const start = top.findIndex((row, index) => !isTitle(row, sample.slice(index + 1), breadth, body));
  const rows = sample.slice(Math.max(0, start));
  const afterDetails = findHeaderAfterGap(rows, body);
  return afterDetails === -1 ? rows : rows.slice(afterDetails);
}

function isTitle(row: GridRow, following: readonly GridRow[], breadth: number, body: Body): boolean {
  const filled = filledCount(row);
  const next = following.find((other) => !isBlank(other) && !isComment(other));
  if (filled === 0 || isRule(row)) return true;
  if (!next) return false;
  const isFullWidth = row.fields.length >= body.width - 1 && row.fields.length > 1;
  // "#id,name" is a header, and "# made on Monday" is not.
  if (isComment(row) && (!isFullWidth || body.isLabelled(next)))
    return body.width > 1 || /^(# |```)/.test(row.fields[0]);
  if (breadth === 1)
    return (
      following.length > 2 &&
      isBlank(following[0]) &&
      kindOf(next.fields[0]) === 'TEXT' &&
      body.isLabelled(next)
    );

  const isLeftAligned = row.fields.slice(0, filled).every(isFilled);
  const isSparse =
    hasOnlyFirstCell(row) || (filled === 1 && breadth > 2) || (isLeftAligned && filled <= breadth / 2);
  const headers = following.slice(0, MAX_TITLE_ROWS).filter((other) => body.isLabelled(other));
  const isWholeHeader = (other: GridRow): boolean =>
    filledCount(other) === body.width && !body.namesUnits(other);
  if (isLeftAligned && filled !== body.width && body.values(row).length < 2 && headers.some(isWholeHeader))
    return true;
  // A sparse row of values is data, and a short row of words is the header, unless a header follows.
  return (
    isSparse &&
    (headers.length > 0 || (filled === 1 && body.values(row).length === 0) || row.fields.length === 1)
  );
}

const isComment = ({ fields }: GridRow): boolean => /^(#|\/\/|```)/.test(fields[0] ?? '');

/** Details such as `Year,2024` can be as wide as the table. A blank row and a header give them away. */
function findHeaderAfterGap(rows: readonly GridRow[], body: Body): number {
  return rows.slice(0, MAX_TITLE_ROWS).findIndex((row, index) => {
    if (index === 0 || !isBlank(rows[index - 1])) return false;
    // With only text to go by, the header is the first row that fills the width.
    const isFirstFull = (): boolean =>
      isFilled(rows[0].fields[0]) && rows.find((other) => filledCount(other) >= body.width) === row;
    if (!(body.isAllText ? isFirstFull() : body.isLabelled(row) && !body.isDataInWords(row))) return false;
    const isRepeat = row.fields.join() === rows[0].fields.join();
    const isUnitsOfFirstRow = index === 2 && body.namesUnits(row);
    const isTheLargerPart = rows.length - index >= index - 1;
    return (
      filledCount(row) >= Math.min(body.width, filledCount(rows[0])) &&
      isTheLargerPart &&
      !isRepeat &&
      !isUnitsOfFirstRow
    );
  });
}
