import { ANY_TYPE_PATTERN, identifier, literal, type LocalTable, scan, type Session } from '#tables';
import { ESCAPED_FORMULA, FORMULA } from '../common/formulas.js';

const SAMPLE_CELLS = 100_000;

/**
 * The text columns that a reader would change: their first values all look like numbers, dates or missing values, most
 * start with a space, or one is empty, or would look like a quotation once it is escaped.
 * The export quotes their names and values, which tells Assay's reader that they are text.
 */
export async function findVerbatimColumns(
  session: Session,
  table: LocalTable,
  rowCount: number,
): Promise<Set<number>> {
  const { columns } = table;
  const texts = [...columns.keys()].filter((index) => columns[index].type === 'STRING');
  if (texts.length === 0 || columns.length === 1) return new Set();
  const limit = Math.min(rowCount, Math.ceil(SAMPLE_CELLS / texts.length));
  const values = texts.map((index) => identifier(columns[index].name));
  // A leading zero already keeps a column of digits as text.
  const rows = await session.rows<[number]>(`
    SELECT CAST(c AS INTEGER) FROM (
      SELECT DISTINCT unnest([${texts.join(', ')}]) AS c, unnest([${values.join(', ')}]) AS v FROM ${scan(table, { to: limit })})
    GROUP BY c
    HAVING bool_or(v = '' OR regexp_matches(v, ${literal(`(?s)(${FORMULA}|${ESCAPED_FORMULA}).*'`)}))
      OR avg(CAST(prefix(v, ' ') AS INTEGER)) > 0.5
      OR bool_and(regexp_full_match(v, ${literal(ANY_TYPE_PATTERN)}, 'i') AND NOT regexp_full_match(v, '0\\d+'))`);
  return new Set(rows.map(([index]) => index));
}
