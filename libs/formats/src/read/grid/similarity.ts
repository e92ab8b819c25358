import type { GridRow } from './grid-row.js';
import { isFilled } from './cells.js';

const MAX_CODE_LENGTH = 200;
const COMMON_FRACTION = 0.2;
const PATTERNS = [/^[^\s@]+@[^\s@]+$/, /^https?:\/\//, /^[\da-f-]{24,}$/i];
const PLACEHOLDER =
  /^\s*([<>≤≥]=? ?([\d.,]+|lo[dq]|dl)|unknown|missing|absent|pending|refused|withheld|suppressed|tb[acd]|n\.?d\.?|bdl|not (available|applicable|detected|known))\s*$/i;

/** Whether a word is one that people write for a number they do not have, such as `<0.5` or `unknown`. */
export const isPlaceholder = (word: string): boolean => PLACEHOLDER.test(word);

/** The pattern that addresses or codes of one kind share. Plain words have none. */
function patternOf(cell: string | undefined = ''): RegExp | string | undefined {
  if (cell.length > MAX_CODE_LENGTH) return undefined;
  return (
    PATTERNS.find((pattern) => pattern.test(cell)) ??
    (/\d/.test(cell) ? cell.replace(/\d+/g, '0') : undefined)
  );
}

/** The other rows' cells in a column. None for a tick-box column, whose cells are blank or repeat its header. */
function cellsToCompare(column: number, others: readonly GridRow[]): string[] {
  const cells = others.map(({ fields }) => fields[column]).filter(isFilled);
  return cells.length < others.length && new Set(cells).size === 1 ? [] : cells;
}

export const recursInColumn = ({ fields }: GridRow, column: number, others: readonly GridRow[]): boolean =>
  cellsToCompare(column, others).includes(fields[column]);

/** Whether a cell is a common value of its column, or has the pattern that all the others have. */
export function isTypical({ fields }: GridRow, column: number, others: readonly GridRow[]): boolean {
  const cells = cellsToCompare(column, others);
  const same = cells.filter((cell) => cell === fields[column]).length;
  if (same >= Math.max(2, COMMON_FRACTION * cells.length)) return true;
  const pattern = patternOf(fields[column]);
  return pattern !== undefined && cells.length > 1 && cells.every((cell) => patternOf(cell) === pattern);
}
