import type { GridRow } from './grid-row.js';
import { isFilled } from './cells.js';

/** Names each column by its lowest label if those are unique, and otherwise by all its labels, joined. */
export function namesFromLabels(labelRows: readonly GridRow[]): string[] {
  if (labelRows.length <= 1) return labelRows[0]?.fields ?? [];
  const width = Math.max(...labelRows.map((row) => row.fields.length));
  const stacks = Array.from({ length: width }, (_unused, column) =>
    labelRows.map((row) => row.fields[column]?.trim() ?? ''),
  );
  const lowest = stacks.map((stack) => stack.findLast(isFilled) ?? '');
  const named = lowest.filter(isFilled);
  if (new Set(named).size === named.length) return lowest;

  // A label spans the blank cells to its right, as a merged cell does, until the label above it changes.
  for (let column = 1; column < width; column++) {
    const stack = stacks[column];
    const firstOwn = stack.findIndex(isFilled);
    for (let level = 0; level < (firstOwn === -1 ? stack.length - 1 : firstOwn); level++)
      stack[level] = stacks[column - 1][level];
  }
  return stacks.map((stack) => stack.filter(isFilled).join(' '));
}

/** Trimming also removes the byte-order marks that concatenated files keep. */
export const labelKey = (cell: string): string => cell.trim().toLowerCase();

/** Whether a row has the header's names, perhaps with more after them. */
export function repeatsLabels({ fields }: GridRow, labels: readonly string[]): boolean {
  const count = labels.findLastIndex(isFilled) + 1;
  if (labels.length < 2 || count === 0 || fields.length < count) return false;
  for (let column = 0; column < count; column++)
    if (labelKey(fields[column]) !== labelKey(labels[column])) return false;
  return true;
}
