import { quote, type Warning } from '#contract';
import { literal } from '../sql/quoting.js';
import { asText, type InferenceInput, type Interpretation } from './interpretation.js';
import { lookAlikeOf, plainDottedPattern } from './look-alikes.js';
import {
  EXACT_DOUBLE_DIGITS,
  isDoubleAsPrinted,
  MAX_DOUBLE_DIGITS,
  type ParsedNumber,
  parseNumber,
  significantDigits,
} from './parse-number.js';
import { type DecimalMark, INFINITY, isSpelt, magnitudePattern, MINUS, NUMBER } from './patterns.js';
import { matchesPatternSql } from './sql-match.js';
import { countOf, type ValueGroup } from './value-groups.js';

const MARKS = ['.', ','] as const;
const MAX_DECIMAL_DIGITS = 38;
const PLAIN_INTEGER = '-?(?:0|[1-9]\\d*)';
const PLAIN_FLOAT = `-?(?:${[
  `0(?:\\.0*\\d{1,${MAX_DOUBLE_DIGITS}}0*)?`,
  ...Array.from(
    { length: EXACT_DOUBLE_DIGITS },
    (_unused, more) => `[1-9]\\d{${more}}(?:\\.\\d{1,${MAX_DOUBLE_DIGITS - 1 - more}}0*)?`,
  ),
  `(?:0|[1-9]\\d{0,${EXACT_DOUBLE_DIGITS - 1}})(?:\\.\\d+)?[eE][-+]?\\d{1,2}`,
].join('|')})`;
const CASTABLE = `[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?|${INFINITY}`;
const PHONE_NUMBER = '\\+[1-9][\\d ]{7,}';

const fits = (group: ValueGroup, mark: DecimalMark): boolean =>
  !group.isFreeText && isSpelt(group.least, `${NUMBER[mark]}|${INFINITY}`);

export const isNumberGroup = (group: ValueGroup): boolean => MARKS.some((mark) => fits(group, mark));

/** The decimal mark, if these values can be read with one of the two only. */
export function provenMark(name: string, groups: readonly ValueGroup[]): DecimalMark | undefined {
  if (lookAlikeOf(name, groups)?.isLikelier) return undefined;
  const possible = MARKS.filter((mark) => groups.every((group) => fits(group, mark)));
  return possible.length === 1 ? possible[0] : undefined;
}

export function asNumber(input: InferenceInput): Interpretation | undefined {
  const { column, groups, chosen } = input;
  const { mark, ambiguity } = chooseMark(input);
  const fitting = groups.filter((group) => fits(group, mark));
  const finite = fitting.filter((group) => !isSpelt(group.least, INFINITY));
  if (!chosen && (fitting.length < groups.length || finite.length === 0)) return undefined;

  const numbers = finite.map((group) => parseNumber(group.most, mark));
  const keptAsText = chosen ? undefined : textIfLossy(numbers, mark, column);
  if (keptAsText) return keptAsText;

  const doubt = chosen ? undefined : doubtOf(input, mark);
  if (doubt?.isText) return asText(doubt.notes, doubt.warnings);

  const extremes = [...numbers, ...finite.map((group) => parseNumber(group.least, mark))];
  const { type, sqlType, warnings } = chooseType(input, extremes, finite.length < fitting.length);
  warnings.push(...(doubt?.warnings ?? []));
  const allAre = (pattern: string): boolean =>
    !chosen && groups.every((group) => isSpelt(group.most, pattern));
  const isCastable = allAre(CASTABLE) && (mark === '.' || allAre('[^.]*'));
  const castable = (text: string): string => (isCastable ? text : castableSql(text, mark));
  const isWhole = (text: string): string => `regexp_full_match(${castable(text)}, '-?\\d+(\\.0*)?')`;
  return {
    type,
    convert: (text) => `CAST(${castable(text)} AS ${sqlType})`,
    confirms:
      isCastable && !ambiguity && !doubt && mark === '.' ? plainCheck(type, groups, allAre) : undefined,
    accepts: (text) => `CASE WHEN ${matchesPatternSql(text, `${NUMBER[mark]}|${INFINITY}`)}
      THEN TRY_CAST(${castable(text)} AS ${sqlType}) IS NOT NULL AND ${type === 'INTEGER' ? isWhole(text) : 'true'} ELSE false END`,
    decimalMark: numbers.some((one) => one.isGrouped || (mark === ',' && one.fraction !== undefined))
      ? mark
      : undefined,
    notes: describe(numbers),
    warnings: ambiguity ? [ambiguity, ...warnings] : warnings,
  };
}

/** What to do about values that could be numbers or codes. Undefined if they are plainly numbers. */
function doubtOf(
  { name = '', column, groups, conventions }: InferenceInput,
  mark: DecimalMark,
): { isText: boolean; notes: string[]; warnings: Warning[] } | undefined {
  const lookAlike = lookAlikeOf(name, groups);
  if (!lookAlike) return undefined;
  const { kind, example, isCertain, dependsOnMark } = lookAlike;
  const isLikelier = lookAlike.isLikelier && (lookAlike.isNamedAsCode === true || !conventions.wasNumeric);
  const { chosen, shownElsewhere, preferred } = conventions.decimalMark;
  if (isCertain) return { isText: true, notes: [`Kept as text, since it holds ${kind}.`], warnings: [] };
  if (dependsOnMark && (chosen ?? (mark === ',' ? (shownElsewhere ?? preferred) : undefined)) === mark)
    return undefined;
  const message = isLikelier
    ? `Column ${column} was kept as text, since values such as ${quote(example)} look like ${kind}. If they are numbers, give it a type such as FLOAT in columnTypes.`
    : `Column ${column} was read as numbers, but values such as ${quote(example)} could be ${kind}. If they are, give it the type STRING in columnTypes.`;
  const code = example.includes(',') ? 'AMBIGUOUS_DECIMAL_MARK' : 'AMBIGUOUS_NUMBERS';
  return { isText: isLikelier, notes: [], warnings: [{ code, message }] };
}

function plainCheck(
  type: string,
  groups: readonly ValueGroup[],
  allAre: (pattern: string) => boolean,
): Interpretation['confirms'] {
  if (type === 'INTEGER' && allAre(PLAIN_INTEGER))
    return (text) => `CAST(TRY_CAST(${text} AS BIGINT) AS VARCHAR) = ${text}`;
  if (type === 'FLOAT' && allAre(PLAIN_FLOAT))
    return (text) => `regexp_full_match(${text}, ${literal(plainDottedPattern(groups) ?? PLAIN_FLOAT)})`;
  return undefined;
}

function chooseMark({ column, groups, conventions }: InferenceInput): {
  mark: DecimalMark;
  ambiguity?: Warning;
} {
  const { chosen, shownElsewhere, before, likely, isDisputed, doubtsPoint } = conventions.decimalMark;
  if (chosen) return { mark: chosen };
  const [withPoint, withComma] = MARKS.map((mark) => countOf(groups.filter((group) => fits(group, mark))));
  if (withComma > withPoint && isDisputed && likely === '.') {
    const message =
      `In column ${column}, the comma was read as the decimal mark, though other columns have a point. ` +
      'If its values are lists or codes, give it the type STRING in columnTypes.';
    return { mark: ',', ambiguity: { code: 'AMBIGUOUS_DECIMAL_MARK', message } };
  }
  if (withPoint !== withComma) return { mark: withPoint > withComma ? '.' : ',' };
  const ambiguous = groups.find(
    (group) => /\d[.,]\d/.test(group.least) && MARKS.every((mark) => fits(group, mark)),
  );
  if (!ambiguous) return { mark: '.' };
  if (shownElsewhere) return { mark: shownElsewhere };
  // Three decimal places are common, unless the file is from a locale where a point groups thousands.
  const hasPoint = ambiguous.least.includes('.');
  if (hasPoint && (before ?? likely) === '.' && !doubtsPoint) return { mark: '.' };
  const mark = before ?? (hasPoint ? '.' : likely);
  const [taken, other] = ambiguous.least.includes(mark)
    ? ['the decimal mark', 'groups thousands']
    : ['grouping thousands', 'is the decimal mark'];
  const message =
    `In column ${column}, the ${hasPoint ? 'point' : 'comma'} in ${quote(ambiguous.least)} was read as ${taken}. ` +
    `If it ${other}, set decimalMark to "${mark === '.' ? ',' : '.'}".`;
  return { mark, ambiguity: { code: 'AMBIGUOUS_DECIMAL_MARK', message } };
}

/** Keeps the column as text if converting it to numbers would lose a leading character, a digit or a unit. */
function textIfLossy(
  numbers: readonly ParsedNumber[],
  mark: DecimalMark,
  column: string,
): Interpretation | undefined {
  const code = numbers.find(({ text, whole }) => /^0\d/.test(whole) || isSpelt(text, PHONE_NUMBER));
  if (code)
    return asText([`Kept as text, so that codes such as ${quote(code.text)} keep their first character.`]);
  const areWhole = numbers.every((one) => one.fraction === undefined && one.exponent === undefined);
  const tooLong = numbers.find(({ text, whole }) => {
    const limit = 2n ** 63n - (text.includes('-') ? 0n : 1n);
    return areWhole ? BigInt(whole) > limit : Math.abs(Number(text.replace(mark, '.'))) === Infinity;
  });
  if (tooLong)
    return asText([`Kept as text, so that values such as ${quote(tooLong.text)} keep every digit.`]);

  // Bare numbers may be mixed with amounts of money. Mixed with percentages, their scale is ambiguous.
  const { unit, text } = numbers.find((one) => one.unit !== '') ?? numbers[0];
  const other = numbers.find(
    (one) => one.unit !== unit && (one.unit !== '' || (unit === '%' && /[1-9]/.test(one.text))),
  );
  if (!other) return undefined;
  const message = `Column ${column} mixes units, as in ${quote(text)} and ${quote(other.text)}, so it was kept as text. To read it as numbers, use columnTypes.`;
  return asText([], [{ code: 'MIXED_VALUES', message }]);
}

function chooseType(
  { column, chosen }: InferenceInput,
  numbers: readonly ParsedNumber[],
  hasInfinity: boolean,
): Pick<Interpretation, 'type' | 'warnings'> & { sqlType: string } {
  const longest = (length: (one: ParsedNumber) => number): number =>
    numbers.reduce((longestSoFar, one) => Math.max(longestSoFar, length(one)), 0);
  const wholeDigits = longest((one) => one.whole.length);
  const scale = longest((one) => (one.fraction?.length ?? 0) + (one.unit === '%' ? 2 : 0));
  const isScientific = hasInfinity || numbers.some((one) => one.exponent !== undefined);
  const isWhole = !isScientific && numbers.every((one) => one.fraction === undefined && one.unit !== '%');
  if (chosen === 'INTEGER' || (!chosen && isWhole))
    return { type: 'INTEGER', sqlType: 'BIGINT', warnings: [] };

  const isOverLong = (one: ParsedNumber): boolean => significantDigits(one).length > MAX_DOUBLE_DIGITS;
  const rounded = numbers.filter((one) => !isDoubleAsPrinted(one));
  const isLong =
    !chosen && (wholeDigits > EXACT_DOUBLE_DIGITS || rounded.length > 0 || numbers.some(isOverLong));
  if (chosen === 'DECIMAL' || (isLong && !isScientific && wholeDigits + scale <= MAX_DECIMAL_DIGITS)) {
    const maxScale = Math.max(0, MAX_DECIMAL_DIGITS - wholeDigits);
    const decimalScale = isScientific ? Math.min(maxScale, 18) : Math.min(maxScale, scale);
    return { type: 'DECIMAL', sqlType: `DECIMAL(${MAX_DECIMAL_DIGITS}, ${decimalScale})`, warnings: [] };
  }
  const message = `Column ${column} has values with more digits than a FLOAT holds. To keep them all, give it the type STRING in columnTypes.`;
  const isLossy = isLong && (wholeDigits > EXACT_DOUBLE_DIGITS || rounded.some(isOverLong));
  return { type: 'FLOAT', sqlType: 'DOUBLE', warnings: isLossy ? [{ code: 'PRECISION_LOST', message }] : [] };
}

/**
 * SQL that rewrites a number in the format that DuckDB can cast. A percentage gets an exponent, which unlike a division
 * does not round.
 */
function castableSql(text: string, mark: DecimalMark): string {
  const magnitude = `regexp_extract(lower(${text}), ${literal(`${magnitudePattern(mark)}|inf`)})`;
  const digits = `replace(regexp_replace(${magnitude}, '[^0-9a-z+\\-${mark}]', '', 'g'), ',', '.')`;
  const isNegative = `regexp_matches(${text}, ${literal(`^\\D*(?:${MINUS}|\\()|\\d${MINUS}\\D*$`)})`;
  return `if(${isNegative}, '-', '') || ${digits} || if(contains(${text}, '%'), 'e-2', '')`;
}

function describe(numbers: readonly ParsedNumber[]): string[] {
  const units = [...new Set(numbers.map((one) => one.unit))].filter((unit) => unit !== '');
  return [
    ...(numbers.some((one) => one.isGrouped) ? ['Thousands separators were removed.'] : []),
    ...(numbers.some((one) => one.text.includes('(')) ? ['Numbers in brackets are negative.'] : []),
    ...units.map((unit) =>
      unit === '%' ? 'Percentages were divided by 100.' : `The currency sign ${unit} was removed.`,
    ),
  ];
}
