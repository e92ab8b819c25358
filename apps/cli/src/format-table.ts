import type { Cell } from '#contract';

const SIGNIFICANT_DIGITS = 6;

/** Aligned columns for a terminal, with numbers to the right. */
export function formatTable<Key extends string>(
  rows: readonly Record<Key, Cell>[],
  keys: readonly Key[],
): string {
  const columns = keys.map((key) => {
    const texts = [key, ...rows.map((row) => formatCell(row[key]))];
    const width = Math.max(...texts.map((text) => text.length));
    const isNumeric = rows.some((row) => typeof row[key] === 'number');
    return texts.map((text) => (isNumeric ? text.padStart(width) : text.padEnd(width)));
  });
  return columns[0]
    .map((_text, line) => `   ${columns.map((column) => column[line]).join('  ')}`.trimEnd())
    .join('\n');
}

function formatCell(cell: Cell): string {
  if (typeof cell === 'number' && !Number.isInteger(cell))
    return String(Number(cell.toPrecision(SIGNIFICANT_DIGITS)));
  return String(cell ?? '');
}
