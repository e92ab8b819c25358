import type { Warning } from '#contract';
import { filledCount, isFilled, kindOf } from './cells.js';
import type { GridRow } from './grid-row.js';
import { shapeOf, typedCount } from './row-shape.js';
import { splitTables } from './table-splitter.js';
import { isUsualName } from './usual-names.js';

// The first table is what a reader sees first, so another must be clearly larger.
const FIRST_TABLE_WEIGHT = 1.5;
const MAX_LISTED = 5;

/** Lines such as `Year,2024` and `Author,Ann` describe a table, and are not one. */
function isMetadata(rows: readonly GridRow[]): boolean {
  const filled = rows.filter((row) => filledCount(row) > 1);
  if (filled.length === 0) return true;
  const hasHeader = filled[0].fields.every((cell) => ['TEXT', 'MISSING'].includes(kindOf(cell)));
  const values = filled.slice(1).map(({ fields }) => fields);
  const arePairs = filled.filter((row) => filledCount(row) === 2).length >= filled.length / 2;
  const hasNames =
    filled[0].fields.filter(isFilled).every(isUsualName) && !values.some(([key]) => isUsualName(key));
  return arePairs && !hasNames && !(hasHeader && values.length > 2 && typedCount(shapeOf(values, 2)) > 0);
}

/** Of the tables that are stacked in a sample, takes the one with the most cells. `earlier` are the tables above it. */
export function chooseTable(
  sample: readonly GridRow[],
  isFirstChosen: boolean,
): { rows: GridRow[]; earlier: GridRow[][] } {
  const tables = splitTables(sample);
  if (isFirstChosen || tables.length < 2) return { rows: tables[0] ?? [], earlier: [] };
  const cells = tables.map((rows) => rows.reduce((sum, row) => sum + filledCount(row), 0));
  const isTable = (rows: readonly GridRow[], index: number): boolean =>
    index === tables.length - 1 || !isMetadata(rows) || cells[index] > 2 * cells[index + 1];
  const first = tables.findIndex(isTable);
  const scores = cells.map((count, index) =>
    index < first ? 0 : index === first ? FIRST_TABLE_WEIGHT * count : count,
  );
  const best = scores.indexOf(Math.max(...scores));
  return { rows: tables[best], earlier: tables.slice(first, best) };
}

export function otherTableWarnings(
  ownLine: number,
  earlier: readonly GridRow[][],
  laterLines: readonly number[],
): Warning[] {
  const lines = [
    ...earlier.flatMap((rows) => rows.find((row) => filledCount(row) > 1)?.line ?? []),
    ...laterLines,
  ];
  if (lines.length === 0) return [];
  const listed = `${lines.slice(0, MAX_LISTED).join(', ')}${lines.length > MAX_LISTED ? ' and more' : ''}`;
  const message =
    `The file holds several tables. Only the one at line ${ownLine} was read; ` +
    `${lines.length === 1 ? 'another starts at line' : 'others start at lines'} ${listed}. ` +
    'To read another, set headerRow to its line. If it is all one table, set skipFooter to 0.';
  return [{ code: 'OTHER_TABLES', message }];
}
