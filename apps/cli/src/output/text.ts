import type { Cell } from '#client';

const SIGNIFICANT_DIGITS = 6;
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Users' text must not move the cursor, recolour the terminal or reverse the text direction. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu,
    (mark) => ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export const cellText = (cell: Cell | undefined): string =>
  printable(Array.isArray(cell) ? JSON.stringify(cell) : String(cell ?? ''));

/** Rounds a statistic. Data cells are never rounded. */
export function rounded(value: Cell | undefined): Cell {
  if (typeof value !== 'number' || Number.isInteger(value)) return value ?? null;
  return Math.abs(value) >= 10 ** SIGNIFICANT_DIGITS
    ? Math.round(value)
    : Number(value.toPrecision(SIGNIFICANT_DIGITS));
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export const refOf = ({
  id,
  name,
  version,
}: {
  id: string;
  name: string | null;
  version: number | null;
}): string => (name === null ? id : printable(`${name}@${version}`));

export const formatTimestamp = (timestamp: string | null | undefined): string =>
  timestamp?.replace('T', ' ').replace(/\.\d+Z$/, 'Z') ?? '';

export const warningLines = (warnings: readonly { message: string }[]): string =>
  warnings.map(({ message }) => `! ${printable(message)}`).join('\n');

/** Joins the paragraphs that are not empty. */
export const paragraphs = (...texts: (string | false | null | undefined)[]): string =>
  texts.filter(Boolean).join('\n\n');
