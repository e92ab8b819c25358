import { isNumeral } from '../text/sql-text.js';
import type { TextFormat } from './inputs.js';

const unquoted = (text: string): string | undefined => /^"(.*)"$/s.exec(text)?.[1].replaceAll('""', '"');
const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Text that is not a number is kept, so that validation can report it. */
export const NUMBER: TextFormat = {
  write: String,
  read: (text) => (isNumeral(text.trim()) ? Number(text) : text),
};

function scalarFormat(readBare: (text: string) => unknown): TextFormat {
  const read = (text: string): unknown => unquoted(text.trim()) ?? readBare(text.trim());
  const needsQuotes = (value: string): boolean => /^$|[,"]/.test(value) || read(value) !== value;
  return {
    read,
    write: (value) => (typeof value === 'string' && needsQuotes(value) ? quoted(value) : String(value)),
  };
}

export const WORD = scalarFormat((text) => text);

/** A number, true or false, or else text. Quotes make text of anything. A code such as 007, or a huge id, stays text. */
export const CELL = scalarFormat((text) => {
  if (text === 'true' || text === 'false') return text === 'true';
  const isExact = isNumeral(text) && !/^-?(0\d|\d{16,}$)/.test(text);
  return isExact ? Number(text) : text;
});

/** A comma-separated list. An item that contains a comma is quoted. */
export function listOf(item: TextFormat): TextFormat {
  return {
    write: (values) => (values as unknown[]).map(item.write).join(', '),
    read: (text) =>
      (text.match(/\s*"(?:[^"]|"")*"\s*(?=,|$)|[^,]+/g) ?? []).filter((part) => part.trim()).map(item.read),
  };
}
