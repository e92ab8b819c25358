import type { GridRow } from './grid-row.js';
import { isFilled } from './cells.js';

const MAX_CODE_LENGTH = 200;
const COMMON_SHARE = 0.2;
const FORMS = [/^[^\s@]+@[^\s@]+$/, /^https?:\/\//, /^[\da-f-]{24,}$/i];
const IN_PLACE_OF_VALUE =
  /^\s*([<>≤≥]=? ?([\d.,]+|lo[dq]|dl)|unknown|missing|absent|pending|refused|withheld|suppressed|tb[acd]|n\.?d\.?|bdl|not (available|applicable|detected|known))\s*$/i;

/** Whether a word is one that people write for a number they do not have, such as `<0.5` or `unknown`. */
export const standsForValue = (word: string): boolean => IN_PLACE_OF_VALUE.test(word);

/** What addresses or codes of one sort have in common. Plain words have no form. */
function formOf(cell: string | undefined = ''): RegExp | string | undefined {
  if (cell.length > MAX_CODE_LENGTH) return undefined;
  return FORMS.find((form) => form.test(cell)) ?? (/\d/.test(cell) ? cell.replace(/\d+/g, '0') : undefined);
}

/** The other rows' cells in a column, unless it holds one word or nothing, as a survey's tick boxes do under that word. */
function cellsToCompare(column: number, others: readonly GridRow[]): string[] {
  const cells = others.map(({ fields }) => fields[column]).filter(isFilled);
  return cells.length < others.length && new Set(cells).size === 1 ? [] : cells;
}

export const comesAgain = ({ fields }: GridRow, column: number, others: readonly GridRow[]): boolean =>
  cellsToCompare(column, others).includes(fields[column]);

/** Whether a cell is a common value of its column, or has the form that all the others have. */
export function isTypical({ fields }: GridRow, column: number, others: readonly GridRow[]): boolean {
  const cells = cellsToCompare(column, others);
  const same = cells.filter((cell) => cell === fields[column]).length;
  if (same >= Math.max(2, COMMON_SHARE * cells.length)) return true;
  const form = formOf(fields[column]);
  return form !== undefined && cells.length > 1 && cells.every((cell) => formOf(cell) === form);
}
