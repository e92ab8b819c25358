import { quote, type Warning } from '#contract';
import { literal } from '../sql/quoting.js';
import { asText, type Interpretation, type Question } from './interpretation.js';
import {
  CURRENCY,
  type DecimalMark,
  INFINITY,
  isSpelt,
  magnitudePattern,
  MINUS,
  NUMBER,
} from './patterns.js';
import { speltSql } from './sql-match.js';
import { countOf, type ValueGroup } from './value-groups.js';

const MARKS = ['.', ','] as const;
const EXACT_DOUBLE_DIGITS = 15;
const MAX_DECIMAL_DIGITS = 38;
const PLAIN_INTEGER = '-?(?:0|[1-9]\\d*)';
const PLAIN_FLOAT = `-?(?:0|[1-9]\\d{0,${EXACT_DOUBLE_DIGITS - 1}})(?:\\.\\d+)?(?:[eE][-+]?\\d{1,2})?`;
const CASTABLE = `[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?|${INFINITY}`;
const PHONE_NUMBER = '\\+[1-9][\\d ]{7,}';

/** One written number, taken apart. */
interface Numeral {
  text: string;
  whole: string;
  /** Undefined with no decimal mark. */
  fraction: string | undefined;
  hasExponent: boolean;
  isGrouped: boolean;
  /** A currency or percent sign, or nothing. */
  unit: string;
}

const fits = (group: ValueGroup, mark: DecimalMark): boolean =>
  !group.isFreeText && isSpelt(group.least, `${NUMBER[mark]}|${INFINITY}`);

export const isNumberGroup = (group: ValueGroup): boolean => MARKS.some((mark) => fits(group, mark));

/** The decimal mark, if these values can be read with one of the two only. */
export function provenMark(groups: readonly ValueGroup[]): DecimalMark | undefined {
  const possible = MARKS.filter((mark) => groups.every((group) => fits(group, mark)));
  return possible.length === 1 ? possible[0] : undefined;
}

export function asNumber(question: Question): Interpretation | undefined {
  const { column, groups, chosen } = question;
  const { mark, doubt } = chooseMark(question);
  const fitting = groups.filter((group) => fits(group, mark));
  const finite = fitting.filter((group) => !isSpelt(group.least, INFINITY));
  if (!chosen && (fitting.length < groups.length || finite.length === 0)) return undefined;

  const numerals = finite.map((group) => takeApart(group.most, mark));
  const objection = chosen ? undefined : objectTo(numerals, mark, column);
  if (objection) return objection;

  const { type, sqlType, warnings } = chooseType(question, numerals, finite.length < fitting.length);
  const allAre = (pattern: string): boolean =>
    !chosen && groups.every((group) => isSpelt(group.most, pattern));
  const isCastable = allAre(CASTABLE) && (mark === '.' || allAre('[^.]*'));
  const numeral = (text: string): string => (isCastable ? text : numeralSql(text, mark));
  const isWhole = (text: string): string => `regexp_full_match(${numeral(text)}, '-?\\d+(\\.0*)?')`;
  return {
    type,
    convert: (text) => `CAST(${numeral(text)} AS ${sqlType})`,
    confirms: isCastable && !doubt && mark === '.' ? plainCheck(type, allAre) : undefined,
    accepts: (text) => `CASE WHEN ${speltSql(text, `${NUMBER[mark]}|${INFINITY}`)}
      THEN TRY_CAST(${numeral(text)} AS ${sqlType}) IS NOT NULL AND ${type === 'INTEGER' ? isWhole(text) : 'true'} ELSE false END`,
    decimalMark: numerals.some((one) => one.isGrouped || (mark === ',' && one.fraction !== undefined))
      ? mark
      : undefined,
    notes: describe(numerals),
    warnings: doubt ? [doubt, ...warnings] : warnings,
  };
}

function plainCheck(type: string, allAre: (pattern: string) => boolean): Interpretation['confirms'] {
  if (type === 'INTEGER' && allAre(PLAIN_INTEGER))
    return (text) => `CAST(TRY_CAST(${text} AS BIGINT) AS VARCHAR) = ${text}`;
  if (type === 'FLOAT' && allAre(PLAIN_FLOAT))
    return (text) => `regexp_full_match(${text}, ${literal(PLAIN_FLOAT)})`;
  return undefined;
}

function chooseMark({ column, groups, conventions }: Question): { mark: DecimalMark; doubt?: Warning } {
  const { chosen, shownElsewhere, before, likely, isDisputed } = conventions.decimalMark;
  if (chosen) return { mark: chosen };
  const [withPoint, withComma] = MARKS.map((mark) => countOf(groups.filter((group) => fits(group, mark))));
  if (withComma > withPoint && isDisputed && likely === '.') {
    const message =
      `In column ${column}, the comma was read as the decimal mark, though other columns have a point. ` +
      'If its values are lists or codes, give it the type STRING in columnTypes.';
    return { mark: ',', doubt: { code: 'AMBIGUOUS_DECIMAL_MARK', message } };
  }
  if (withPoint !== withComma) return { mark: withPoint > withComma ? '.' : ',' };
  const open = groups.find(
    (group) => /\d[.,]\d/.test(group.least) && MARKS.every((mark) => fits(group, mark)),
  );
  if (!open) return { mark: '.' };
  if (shownElsewhere) return { mark: shownElsewhere };
  // Three decimals are ordinary, unless the file comes from where a point groups thousands.
  const hasPoint = open.least.includes('.');
  if (hasPoint && (before ?? likely) === '.') return { mark: '.' };
  const mark = before ?? (hasPoint ? '.' : likely);
  const [taken, other] = open.least.includes(mark)
    ? ['the decimal mark', 'groups thousands']
    : ['grouping thousands', 'is the decimal mark'];
  const message =
    `In column ${column}, the ${hasPoint ? 'point' : 'comma'} in ${quote(open.least)} was read as ${taken}. ` +
    `If it ${other}, set decimalMark to "${mark === '.' ? ',' : '.'}".`;
  return { mark, doubt: { code: 'AMBIGUOUS_DECIMAL_MARK', message } };
}

const MAGNITUDE = {
  '.': new RegExp(magnitudePattern('.'), 'i'),
  ',': new RegExp(magnitudePattern(','), 'i'),
};
const UNIT = new RegExp(`${CURRENCY}|%`, 'i');

function takeApart(text: string, mark: DecimalMark): Numeral {
  const [digits, exponent] = (MAGNITUDE[mark].exec(text)?.[0] ?? '').split(/e/i);
  const [whole, fraction] = digits.split(mark);
  const unit = UNIT.exec(text)?.[0].toUpperCase() ?? '';
  return {
    text,
    whole: whole.replace(/\D/g, ''),
    fraction,
    hasExponent: exponent !== undefined,
    isGrouped: /\D/.test(whole),
    unit,
  };
}

/** Text, where a number would lose something that was written. */
function objectTo(
  numerals: readonly Numeral[],
  mark: DecimalMark,
  column: string,
): Interpretation | undefined {
  const code = numerals.find(({ text, whole }) => /^0\d/.test(whole) || isSpelt(text, PHONE_NUMBER));
  if (code)
    return asText([`Kept as text, so that codes such as ${quote(code.text)} keep their first character.`]);
  const areWhole = numerals.every((one) => one.fraction === undefined && !one.hasExponent);
  const tooLong = numerals.find(({ text, whole }) => {
    const most = 2n ** 63n - (text.includes('-') ? 0n : 1n);
    return areWhole ? BigInt(whole) > most : Math.abs(Number(text.replace(mark, '.'))) === Infinity;
  });
  if (tooLong)
    return asText([`Kept as text, so that values such as ${quote(tooLong.text)} keep every digit.`]);

  // A bare number may stand beside an amount of money. Beside a percentage it could be either scale.
  const { unit, text } = numerals.find((one) => one.unit !== '') ?? numerals[0];
  const other = numerals.find(
    (one) => one.unit !== unit && (one.unit !== '' || (unit === '%' && /[1-9]/.test(one.text))),
  );
  if (!other) return undefined;
  const message = `Column ${column} mixes units, as in ${quote(text)} and ${quote(other.text)}, so it was kept as text. To read it as numbers, use columnTypes.`;
  return asText([], [{ code: 'MIXED_VALUES', message }]);
}

function chooseType(
  { column, chosen }: Question,
  numerals: readonly Numeral[],
  hasInfinity: boolean,
): Pick<Interpretation, 'type' | 'warnings'> & { sqlType: string } {
  const longest = (length: (one: Numeral) => number): number =>
    numerals.reduce((most, one) => Math.max(most, length(one)), 0);
  const wholeDigits = longest((one) => one.whole.length);
  const scale = longest((one) => (one.fraction?.length ?? 0) + (one.unit === '%' ? 2 : 0));
  const isScientific = hasInfinity || numerals.some((one) => one.hasExponent);
  const isWhole = !isScientific && numerals.every((one) => one.fraction === undefined && one.unit !== '%');
  if (chosen === 'INTEGER' || (!chosen && isWhole))
    return { type: 'INTEGER', sqlType: 'BIGINT', warnings: [] };

  const isLong = !chosen && wholeDigits > EXACT_DOUBLE_DIGITS;
  if (chosen === 'DECIMAL' || (isLong && !isScientific && wholeDigits + scale <= MAX_DECIMAL_DIGITS)) {
    const room = Math.max(0, MAX_DECIMAL_DIGITS - wholeDigits);
    const places = isScientific ? Math.min(room, 18) : Math.min(room, scale);
    return { type: 'DECIMAL', sqlType: `DECIMAL(${MAX_DECIMAL_DIGITS}, ${places})`, warnings: [] };
  }
  const message = `Column ${column} has values with more digits than a FLOAT holds. To keep them all, give it the type STRING in columnTypes.`;
  return { type: 'FLOAT', sqlType: 'DOUBLE', warnings: isLong ? [{ code: 'PRECISION_LOST', message }] : [] };
}

/** SQL that respells a number as DuckDB reads it. A percentage gets an exponent, which unlike a division does not round. */
function numeralSql(text: string, mark: DecimalMark): string {
  const magnitude = `regexp_extract(lower(${text}), ${literal(`${magnitudePattern(mark)}|inf`)})`;
  const digits = `replace(regexp_replace(${magnitude}, '[^0-9a-z+\\-${mark}]', '', 'g'), ',', '.')`;
  const isNegative = `regexp_matches(${text}, ${literal(`^\\D*(?:${MINUS}|\\()|\\d${MINUS}\\D*$`)})`;
  return `if(${isNegative}, '-', '') || ${digits} || if(contains(${text}, '%'), 'e-2', '')`;
}

function describe(numerals: readonly Numeral[]): string[] {
  const units = [...new Set(numerals.map((one) => one.unit))].filter((unit) => unit !== '');
  return [
    ...(numerals.some((one) => one.isGrouped) ? ['Thousands separators were removed.'] : []),
    ...(numerals.some((one) => one.text.includes('(')) ? ['Numbers in brackets are negative.'] : []),
    ...units.map((unit) =>
      unit === '%' ? 'Percentages were divided by 100.' : `The currency sign ${unit} was removed.`,
    ),
  ];
}
