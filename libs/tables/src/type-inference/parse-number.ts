import { CURRENCY, type DecimalMark, magnitudePattern } from './patterns.js';

/** Any decimal of this many digits survives as a double. */
export const EXACT_DOUBLE_DIGITS = 15;
/** No double needs more digits than this to be written. */
export const MAX_DOUBLE_DIGITS = 17;

/** The parts of a number as it is written. */
export interface ParsedNumber {
  text: string;
  whole: string;
  /** Undefined with no decimal mark. */
  fraction: string | undefined;
  exponent: string | undefined;
  isGrouped: boolean;
  /** A currency or percent sign, or nothing. */
  unit: string;
}

const MAGNITUDE = {
  '.': new RegExp(magnitudePattern('.'), 'i'),
  ',': new RegExp(magnitudePattern(','), 'i'),
};
const UNIT = new RegExp(`${CURRENCY}|%`, 'i');

export function parseNumber(text: string, mark: DecimalMark): ParsedNumber {
  const [digits, exponent] = (MAGNITUDE[mark].exec(text)?.[0] ?? '').split(/e/i);
  const [whole, fraction] = digits.split(mark);
  const unit = UNIT.exec(text)?.[0].toUpperCase() ?? '';
  return { text, whole: whole.replace(/\D/g, ''), fraction, exponent, isGrouped: /\D/.test(whole), unit };
}

const significant = (digits: string): string => digits.replace(/\D/g, '').replace(/^0+|0+$/g, '');

export const significantDigits = ({ whole, fraction = '' }: ParsedNumber): string =>
  significant(whole + fraction);

/** Whether the nearest double prints as these very digits, so that it loses none of them. */
export function isDoubleAsPrinted(number: ParsedNumber): boolean {
  const digits = significantDigits(number);
  if (digits.length <= EXACT_DOUBLE_DIGITS) return true;
  const value = Number(`${number.whole}.${number.fraction ?? ''}0e${number.exponent ?? 0}`);
  return [value.toExponential(), value.toExponential(Math.min(100, digits.length - 1))].some(
    (printed) => significant(printed.split('e')[0]) === digits,
  );
}
