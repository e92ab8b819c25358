import { isFilled } from './cells.js';
import type { GridRow } from './grid-row.js';
import { recursInColumn } from './similarity.js';
import { isUsualName } from './usual-names.js';

/** What a first row is, where no number or date below it can tell. UNCLEAR: it is written just like the data. */
export type FirstRowRole = 'HEADER' | 'DATA' | 'UNCLEAR';

const MIN_ROWS = 3;
const MIN_CODE_ROWS = 4;
const MAX_CODE_LENGTH = 3;
const MIN_STYLE_FRACTION = 0.1;

/** The letter case of a cell, and whether it has digits or underscores. */
function styleOf(cell: string): string {
  const mixed = /^\p{Lu}/u.test(cell) ? 'Aa' : 'aA';
  const letters = cell === cell.toLowerCase() ? 'a' : cell === cell.toUpperCase() ? 'A' : mixed;
  return `${letters}${/\d/.test(cell) ? '9' : ''}${cell.includes('_') ? '_' : ''}`;
}

function roleInColumn(row: GridRow, column: number, below: readonly GridRow[]): FirstRowRole {
  const cell = row.fields[column];
  const cells = below.map(({ fields }) => fields[column]).filter(isFilled);
  if (cells.length === 0) return 'UNCLEAR';
  if (recursInColumn(row, column, below)) return 'DATA';
  const style = styleOf(cell);
  const alike = cells.filter((other) => styleOf(other) === style);
  if (isUsualName(cell) || alike.length < MIN_STYLE_FRACTION * cells.length) return 'HEADER';
  const lengths = cells.map((other) => other.length);
  const [shortest, longest] = [Math.min(...lengths), Math.max(...lengths)];
  const areCodes = shortest === longest && (longest <= MAX_CODE_LENGTH || !style.includes('a'));
  if (areCodes && cells.length >= MIN_CODE_ROWS && new Set(cells).size > 2)
    return cell.length === longest ? 'DATA' : 'HEADER';
  return 2 * cell.length < shortest || cell.length > 2 * longest ? 'HEADER' : 'UNCLEAR';
}

/** One cell that stands out from its column makes the row a header. */
export function roleOfTextRow(row: GridRow, rows: readonly GridRow[]): FirstRowRole {
  const below = rows.filter(({ fields }) => fields.join() !== row.fields.join());
  if (below.length < MIN_ROWS) return 'HEADER';
  const roles = row.fields.flatMap((cell, column) =>
    isFilled(cell) ? [roleInColumn(row, column, below)] : [],
  );
  if (roles.includes('HEADER')) return 'HEADER';
  return roles.filter((role) => role === 'DATA').length >= Math.min(2, roles.length / 2) ? 'DATA' : 'UNCLEAR';
}
