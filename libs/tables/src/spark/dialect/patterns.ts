import { notOnSpark } from '#contract';
import { sparkText, type Term } from './terms.js';

/** A regular expression for Java that means what this one does to RE2. `whole` anchors it. */
export function regex(pattern: Term, options: Term | undefined, whole: boolean = false): string {
  // In Java, $ also matches before a last line break, and a dot stops at more characters.
  const body = (pattern.text ?? '').replace(/\\.|\[(?:\\.|[^\]])*\]|\$/gs, (token) =>
    token === '$' ? '\\z' : token,
  );
  return sparkText(`(?d${options?.text?.includes('i') ? 'iu' : ''})${whole ? `\\A(?:${body})\\z` : body}`);
}

export const plainRegex = ({ text = '' }: Term): string =>
  sparkText(text.replace(/[^\w\u0080-\uffff]/g, '\\$&'));

/**
 * Spark's pattern letters for each strptime field: when it stands alone, and when it is next to another numeric field.
 */
const FIELDS: Record<string, [alone: string, packed: string] | undefined> = {
  Y: ['yyyy', 'yyyy'],
  y: ['yy', 'yy'],
  m: ['M', 'MM'],
  b: ['MMM', 'MMM'],
  B: ['MMMM', 'MMMM'],
  d: ['d', 'dd'],
  j: ['D', 'DDD'],
  H: ['H', 'HH'],
  I: ['h', 'hh'],
  M: ['m', 'mm'],
  S: ['s', 'ss'],
  g: ['SSS', 'SSS'],
  f: ['SSSSSS', 'SSSSSS'],
  p: ['a', 'a'],
  z: ['[XXX][XX][X]', '[XXX][XX][X]'],
};

export function tryStrptime(value: Term, { text: format = '' }: Term): string {
  const tokens = format.match(/%-?[^%]|(?:%%|[^%])+/g) ?? [];
  const isDigits = (token: string | undefined): boolean => /^%-?[YymdjHIMS]$/.test(token ?? '');
  const letters = tokens.map((token, at) => {
    if (!/^%[^%]/.test(token)) return `'${token.replaceAll('%%', '%').replaceAll("'", "''")}'`;
    const field = FIELDS[token.slice(-1)];
    if (!field) throw notOnSpark(`${token} in a date format`);
    return field[Number(isDigits(tokens[at - 1]) || isDigits(tokens[at + 1]))];
  });
  const timestamp = `try_to_timestamp(trim(${value.sql}), ${sparkText(letters.join(''))})`;
  // Two digits are a year from 1969 to 2068, where Spark's start at 2000.
  return /%-?y/.test(format)
    ? `IF(year(${timestamp}) > 2068, ${timestamp} - INTERVAL 100 YEARS, ${timestamp})`
    : timestamp;
}
