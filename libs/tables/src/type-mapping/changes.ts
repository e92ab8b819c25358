import { quoteAll, type Warning } from '#contract';

const CHANGES = {
  NANOSECONDS: ['PRECISION_LOST', 'Times are stored to the microsecond, so finer digits were dropped in'],
  DEEP_NANOSECONDS: [
    'PRECISION_LOST',
    'Nested times are stored to the microsecond, so finer digits may have been dropped in',
  ],
  LONG_NUMBERS: ['NUMBERS_AS_TEXT', 'Numbers that no numeric type holds exactly are stored as text in'],
  UTF8: ['BINARY_AS_TEXT', 'Binary values are decoded as UTF-8 and stored as text in'],
  HEX: ['BINARY_AS_TEXT', 'Binary values are stored as hexadecimal text in'],
  NESTED: ['NESTED_AS_JSON', 'Nested or mixed values are stored as JSON text in'],
} as const;

/** A way in which storing a column changed its values. The user gets a warning about it. */
export type Change = keyof typeof CHANGES;

/** One warning for each kind of change, however many columns it touches. */
export function warningsOf(columns: readonly { name: string; change?: Change }[]): Warning[] {
  return Object.entries(CHANGES).flatMap(([kind, [code, opening]]) => {
    const names = columns.filter(({ change }) => change === kind).map(({ name }) => name);
    return names.length === 0 ? [] : [{ code, message: `${opening} ${quoteAll(names)}.` }];
  });
}
