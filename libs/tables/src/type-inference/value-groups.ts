import type { Session } from '../engine/session.js';
import { type DateFormat, patternSql, timeSql, timestampSql } from './date-sql.js';
import { MAX_DOUBLE_DIGITS } from './parse-number.js';
import { BOOLEAN, DATE_TIME, INFINITY, isSpelt, NUMBER, TIME, USUAL_NULL_WORD } from './patterns.js';
import { matchesPatternSql } from './sql-match.js';

/**
 * The values of a column that have the same format: they differ only in their digits. However long the file, a column
 * of numbers or dates has few such groups, and its type is inferred from them.
 */
export interface ValueGroup {
  count: number;
  /** The first and last in text order. For numbers, the smallest and largest in size. */
  least: string;
  most: string;
  /** Text that matches no type's pattern. Such a group shares a format only if it is of short codes in capitals. */
  isFreeText: boolean;
  hasOuterSpace: boolean;
  /** Whether the values are valid dates or times under each reading. */
  fitsDayFirst: boolean;
  fitsMonthFirst: boolean;
  dependsOnOrder: boolean;
  fitsPattern: boolean;
  /** Some of its distinct values. Only where `isDottedInTwoStyles`. */
  values?: string[];
}

type GroupRow = [number, bigint, string, string, boolean, boolean, boolean, boolean, boolean, boolean];

const MAX_TYPED_TEXT_LENGTH = 400;
const MAX_CODE_LENGTH = 5;
const MAX_LISTED_VALUES = 1000;
export const ANY_TYPE_PATTERN = [
  NUMBER['.'],
  NUMBER[','],
  INFINITY,
  BOOLEAN,
  DATE_TIME,
  TIME,
  USUAL_NULL_WORD,
].join('|');

/** Finds the value groups of each of these text expressions over a relation, in one pass. */
export async function gatherEvidence(
  session: Session,
  relation: string,
  texts: readonly string[],
  dates: DateFormat,
): Promise<ValueGroup[][]> {
  const groups = texts.map((): ValueGroup[] => []);
  if (texts.length === 0) return groups;
  const asTimestamp = (order: 'DMY' | 'MDY'): string => `CASE WHEN NOT isKnown THEN NULL
    WHEN ${matchesPatternSql('v', DATE_TIME)} THEN ${timestampSql('v', dates.order === 'YMD' ? 'YMD' : order)}
    WHEN ${matchesPatternSql('v', TIME)} THEN DATE '2000-01-01' + ${timeSql('v')} END`;
  const rows = await session.rows<GroupRow>(`
    WITH cells AS (SELECT unnest(range(${texts.length})) AS c, unnest([${texts.join(', ')}]) AS v FROM ${relation}),
    distinct_values AS (SELECT c, v, count(*) AS n FROM cells WHERE v IS NOT NULL GROUP BY c, v),
    matched AS (SELECT *, strlen(v) <= ${MAX_TYPED_TEXT_LENGTH} AND ${matchesPatternSql('v', ANY_TYPE_PATTERN)} AS isKnown FROM distinct_values),
    dated AS (SELECT *, ${asTimestamp('DMY')} AS dayFirst, ${asTimestamp('MDY')} AS monthFirst FROM matched)
    SELECT CAST(c AS INTEGER), sum(n), min(v), max(v), NOT isKnown, prefix(v, ' ') OR suffix(v, ' '),
      dayFirst IS NOT NULL, monthFirst IS NOT NULL, coalesce(dayFirst <> monthFirst, false),
      ${dates.pattern ? `${patternSql('v', dates.pattern)} IS NOT NULL` : 'false'}
    FROM dated
    GROUP BY c, 5, 6, 7, 8, 9, 10,
      CASE WHEN isKnown THEN translate(v, '012345678', '999999999')
        WHEN strlen(v) <= ${MAX_CODE_LENGTH} AND regexp_full_match(v, '[A-Z]+|[[:punct:]]') THEN repeat(if(v BETWEEN 'A' AND '[', 'A', '+'), strlen(v)) END,
      CASE WHEN NOT isKnown THEN NULL
        WHEN strlen(v) > ${MAX_DOUBLE_DIGITS + 1} THEN if(regexp_matches(v, '^\\D*[0.,]*[1-9]([., ]?\\d){${MAX_DOUBLE_DIGITS - 1},}[., ]?[1-9]'), 'long', NULL)
        WHEN contains(v, '.0') THEN 'small' WHEN suffix(v, '0') AND contains(v, '.') THEN 'padded' END,
      isKnown AND regexp_matches(v, '^\\D*0'),
      isKnown AND isinf(TRY_CAST(v AS DOUBLE))
    ORDER BY 1, 2 DESC, 3`);
  for (const [c, count, least, most, isFreeText, hasOuterSpace, ...fits] of rows) {
    const [fitsDayFirst, fitsMonthFirst, dependsOnOrder, fitsPattern] = fits;
    const dateFits = { fitsDayFirst, fitsMonthFirst, dependsOnOrder, fitsPattern };
    groups[c].push({ count: Number(count), least, most, isFreeText, hasOuterSpace, ...dateFits });
  }
  for (const [index, text] of texts.entries())
    if (isDottedInTwoStyles(groups[index]))
      groups[index][0].values = await listValues(session, relation, text);
  return groups;
}

/** Whether a column has values like `1.10` and like `1.2`, and none that only a number could be, like `1.05`. */
export const isDottedInTwoStyles = (groups: readonly ValueGroup[]): boolean =>
  [/\.[1-9]0$/, /\.[1-9]$/].every((end) => groups.some(({ least }) => end.test(least))) &&
  groups.every(({ least }) => /^\d+(\.(0|[1-9]\d?))?$/.test(least) || isSpelt(least, USUAL_NULL_WORD));

async function listValues(session: Session, relation: string, text: string): Promise<string[]> {
  const rows = await session.rows<[string]>(`SELECT DISTINCT v FROM (SELECT ${text} AS v FROM ${relation})
    WHERE regexp_matches(v, '\\.[1-9]0?$') ORDER BY v LIMIT ${MAX_LISTED_VALUES}`);
  return rows.map(([value]) => value);
}

export const countOf = (groups: readonly ValueGroup[]): number =>
  groups.reduce((sum, group) => sum + group.count, 0);
