import type { GridRow } from './grid-row.js';
import type { BodyProfile } from './body-profile.js';
import { filledCount, hasOnlyFirstCell, isBlank, isFilled, isHorizontalRule, kindOf } from './cells.js';
import { areConsecutive, areYears } from './numeric-labels.js';

/** The rows at the top of a table, by role. A row above the data that is in no list is a title. */
export interface HeaderBlock {
  /** The row that names the first column, or else the most columns. None if the data starts at once. */
  header: GridRow | undefined;
  /** All the rows that contribute to the column names, including the header. */
  labelRows: GridRow[];
  unitRows: GridRow[];
  dataLine: number;
}

const MAX_TITLE_ROWS = 60;
const MAX_LABEL_ROWS = 6;

export function findHeader(sample: readonly GridRow[], body: BodyProfile): HeaderBlock {
  const rows = skipTitles(sample, body).filter((row) => !isBlank(row));
  const [first] = rows;
  if (body.isData(first) || (rows.length === 1 && isLoneDataRow(first))) {
    return { header: undefined, labelRows: [], unitRows: [], dataLine: first.line };
  }

  const block = [first];
  while (
    block.length < Math.min(MAX_LABEL_ROWS, rows.length - 1) &&
    continuesLabels(block, rows[block.length], body)
  ) {
    block.push(rows[block.length]);
  }
  const nonRules = block.filter(
    (row) => row === first || !(isHorizontalRule(row) || body.isDashedUnits(row)),
  );
  const withFirstCell = nonRules.filter((row) => isFilled(row.fields[0]));
  const header = (withFirstCell.length > 0 ? withFirstCell : nonRules).reduce((best, row) =>
    filledCount(row) > filledCount(best) ? row : best,
  );
  const below = block.filter((row) => row.line > header.line);
  const namesMoreColumns = (row: GridRow): boolean =>
    nonRules.includes(row) && row.fields.some((cell, at) => isFilled(cell) && !isFilled(header.fields[at]));
  if (below.some(namesMoreColumns))
    return {
      header,
      labelRows: nonRules,
      unitRows: block.filter((row) => !nonRules.includes(row)),
      dataLine: rows[block.length].line,
    };

  const firstData = below.findIndex(
    (row, index) => !body.isUnits(row, header, index > 0 && !isHorizontalRule(below[index - 1])),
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

/** A file of one row has no data if that row is names, which may include years or a count. */
function isLoneDataRow({ fields }: GridRow): boolean {
  const values = fields.filter((cell) => !['TEXT', 'MISSING'].includes(kindOf(cell)));
  const areLabels = (values.length > 1 && areYears(values)) || (values.length > 2 && areConsecutive(values));
  return fields.every((cell) => kindOf(cell) !== 'TEXT') || (values.length > 0 && !areLabels);
}

function continuesLabels(block: readonly GridRow[], next: GridRow, body: BodyProfile): boolean {
  const last = block[block.length - 1];
  if (isHorizontalRule(next) || body.isDashedUnits(next)) return true;
  if (body.isDataWithPlaceholders(next)) return false;
  const hasGaps = filledCount(last) <= body.width / 2;
  if (body.values(next).length > 0) return hasGaps && body.hasNumericLabels(next);
  const isFullText = filledCount(next) === body.width && next.fields.every((cell) => kindOf(cell) === 'TEXT');
  return body.words(next).length > 0 || (hasGaps && body.width > 3 && isFullText);
}

function skipTitles(sample: readonly GridRow[], body: BodyProfile): GridRow[] {
  const top = sample.slice(0, MAX_TITLE_ROWS);
  const usedWidth = Math.min(body.width, Math.max(...sample.map(filledCount)));
  const start = top.findIndex((row, index) => !isTitle(row, sample.slice(index + 1), usedWidth, body));
  const rows = sample.slice(Math.max(0, start));
  const afterMetadata = findHeaderAfterGap(rows, body);
  return afterMetadata === -1 ? rows : rows.slice(afterMetadata);
}

function isTitle(row: GridRow, following: readonly GridRow[], usedWidth: number, body: BodyProfile): boolean {
  const filled = filledCount(row);
  const next = following.find((other) => !isBlank(other) && !isComment(other));
  if (filled === 0 || isHorizontalRule(row)) return true;
  if (!next) return false;
  const isFullWidth = row.fields.length >= body.width - 1 && row.fields.length > 1;
  // "#id,name" is a header, and "# made on Monday" is not.
  if (isComment(row) && (!isFullWidth || body.isLabelled(next)))
    return body.width > 1 || /^(# |```)/.test(row.fields[0]);
  if (usedWidth === 1)
    return (
      following.length > 2 &&
      isBlank(following[0]) &&
      kindOf(next.fields[0]) === 'TEXT' &&
      body.isLabelled(next)
    );

  const isLeftAligned = row.fields.slice(0, filled).every(isFilled);
  const isSparse =
    hasOnlyFirstCell(row) || (filled === 1 && usedWidth > 2) || (isLeftAligned && filled <= usedWidth / 2);
  const headers = following.slice(0, MAX_TITLE_ROWS).filter((other) => body.isLabelled(other));
  const isWholeHeader = (other: GridRow): boolean =>
    filledCount(other) === body.width && !body.hasUnitNames(other);
  if (isLeftAligned && filled !== body.width && body.values(row).length < 2 && headers.some(isWholeHeader))
    return true;
  // A sparse row of values is data, and a short row of words is the header, unless a header follows.
  return (
    isSparse &&
    (headers.length > 0 || (filled === 1 && body.values(row).length === 0) || row.fields.length === 1)
  );
}

const isComment = ({ fields }: GridRow): boolean => /^(#|\/\/|```)/.test(fields[0] ?? '');

/**
 * Metadata rows such as `Year,2024` can be as wide as the table. They are recognized by a blank row and a
 * header below.
 */
function findHeaderAfterGap(rows: readonly GridRow[], body: BodyProfile): number {
  const isWhole = (row: GridRow): boolean => filledCount(row) === body.width;
  const isData = (row: GridRow): boolean => isWhole(row) && body.words(row).length === 0;
  if (
    body.width > 2 &&
    rows.length > 2 &&
    isWhole(rows[0]) &&
    body.isLabelled(rows[0]) &&
    rows.slice(1, 3).every(isData)
  )
    return -1;
  return rows.slice(0, MAX_TITLE_ROWS).findIndex((row, index) => {
    if (index === 0 || !isBlank(rows[index - 1])) return false;
    // With only text to go by, the header is the first row that fills the width.
    const isFirstFull = (): boolean =>
      isFilled(rows[0].fields[0]) && rows.find((other) => filledCount(other) >= body.width) === row;
    if (!(body.isAllText ? isFirstFull() : body.isLabelled(row) && !body.isDataWithPlaceholders(row)))
      return false;
    const isRepeat = row.fields.join() === rows[0].fields.join();
    const isUnitsOfFirstRow = index === 2 && body.hasUnitNames(row);
    const isTheLargerPart = rows.length - index >= index - 1;
    return (
      filledCount(row) >= Math.min(body.width, filledCount(rows[0])) &&
      isTheLargerPart &&
      !isRepeat &&
      !isUnitsOfFirstRow
    );
  });
}
