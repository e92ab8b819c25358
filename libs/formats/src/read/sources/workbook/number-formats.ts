import { format, isValidFormat, type Token, tokenize } from 'numfmt';

export type TimeKind = 'DATE' | 'DATE_TIME' | 'TIME' | 'ELAPSED';

/** What a cell's number format says that its number means. CODE: a zero-padded id, such as a ZIP code. */
export type NumberFormat =
  { kind: 'PLAIN' } | { kind: TimeKind } | { kind: 'CODE'; write(value: number): string };

export const PLAIN: NumberFormat = { kind: 'PLAIN' };

/**
 * Built-in format ids, including East Asian and Thai. One that is a date in one locale and a time in another
 * counts as a date.
 */
const BUILT_IN: readonly (readonly [TimeKind, readonly number[]])[] = [
  [
    'DATE',
    [14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81],
  ],
  ['DATE_TIME', [22, 77]],
  ['TIME', [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80]],
  ['ELAPSED', [46, 79]],
];
const QUANTITY_TOKENS = ['POINT', 'GROUP', 'SCALE', 'PERCENT', 'EXP', 'CURRENCY', 'QMARK', 'HASH', 'GENERAL'];

export const builtInFormat = (id: number): NumberFormat => {
  const kind = BUILT_IN.find(([, ids]) => ids.includes(id))?.[0];
  return kind ? { kind } : PLAIN;
};

export function classifyFormat(pattern: string): NumberFormat {
  const tokens = firstSection(pattern);
  const ofType = (...types: string[]): Token[] => tokens.filter(({ type }) => types.includes(type));
  if (ofType('DURATION').length > 0) return { kind: 'ELAPSED' };
  const letters = ofType('DATETIME')
    .map(({ raw }) => raw)
    .join('');
  // Unquoted units, as in `0.0 m` or `0 USD`, look like parts of a date. Only seconds have digits.
  const hasDigits = ofType('ZERO', 'HASH', 'GENERAL').length > 0 && !/s[.,]0/i.test(pattern);
  if (letters && !hasDigits) {
    const hasTime = /[hs]/i.test(letters);
    if (!hasTime) return { kind: 'DATE' };
    return { kind: /[ydeg]/i.test(letters) ? 'DATE_TIME' : 'TIME' };
  }
  const width = ofType('ZERO').length;
  if (width < 2 || ofType(...QUANTITY_TOKENS).length > 0) return PLAIN;
  const isShaped = tokens.length > width && isValidFormat(pattern);
  return {
    kind: 'CODE',
    write(value) {
      const shown = isShaped ? format(pattern, value).trim() : '';
      return /^\d[\d ./-]*\d$/.test(shown) ? shown : String(value).padStart(width, '0');
    },
  };
}

/** The first section that formats a number: in `[=0]"";dd/mm/yy` that is the second. */
function firstSection(pattern: string): Token[] {
  const sections: Token[][] = [[]];
  try {
    for (const token of tokenize(pattern)) {
      if (token.type === 'BREAK') sections.push([]);
      else sections[sections.length - 1].push(token);
    }
  } catch {
    return [];
  }
  const formats = ({ type }: Token): boolean =>
    ['DATETIME', 'DURATION', 'ZERO', 'HASH', 'GENERAL'].includes(type);
  return sections.find((section) => section.some(formats)) ?? [];
}
