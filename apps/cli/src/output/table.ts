import stringWidth from 'string-width';
import type { Cell } from '#client';
import { cellText, counted } from './text.js';

const GAP = '  ';
const MAX_TEXT_WIDTH = 40;

/** Aligned columns, with numbers to the right. On a terminal, long text is cut, and columns that do not fit are counted. */
export function formatTable(
  header: readonly string[],
  rows: readonly (readonly (Cell | undefined)[])[],
  screenWidth: number = (process.stdout.isTTY && process.stdout.columns) || Infinity,
): string {
  if (rows.length === 0) return '';
  const columns: string[][] = [];
  let used = -GAP.length;
  for (const [index, name] of header.entries()) {
    const cells = rows.map((row) => row[index]);
    const texts = [name, ...cells].map((cell) =>
      screenWidth < Infinity ? truncate(cellText(cell)) : cellText(cell),
    );
    const width = texts.reduce((max, text) => Math.max(max, stringWidth(text)), 1);
    if ((used += GAP.length + width) > screenWidth && index > 0) break;
    const isNumeric = cells.some((cell) => typeof cell === 'number');
    const padded = texts.map((text) => {
      const padding = ' '.repeat(width - stringWidth(text));
      return isNumeric ? padding + text : text + padding;
    });
    columns.push(padded.toSpliced(1, 0, '─'.repeat(width)));
  }
  const lines = columns[0].map((_text, line) =>
    columns
      .map((column) => column[line])
      .join(GAP)
      .trimEnd(),
  );
  const hidden = header.length - columns.length;
  return [
    ...lines,
    ...(hidden > 0 ? [`… and ${counted(hidden, 'more column')}; pipe to less -S to see all`] : []),
  ].join('\n');
}

/** A table of these fields, named as they are. */
export function formatFields<Key extends string>(
  items: readonly Partial<Record<Key, Cell>>[],
  keys: readonly Key[],
  show: (cell: Cell | undefined) => Cell | undefined = (cell) => cell,
): string {
  return formatTable(
    keys,
    items.map((item) => keys.map((key) => show(item[key]))),
  );
}

function truncate(text: string): string {
  if (stringWidth(text) <= MAX_TEXT_WIDTH) return text;
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (stringWidth(kept + segment) >= MAX_TEXT_WIDTH) break;
    kept += segment;
  }
  return `${kept}…`;
}
