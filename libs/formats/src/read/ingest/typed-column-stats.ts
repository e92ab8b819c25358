import type { Column } from '#contract';
import type { Session } from '#tables';
import type { TypedValues } from './plan-columns.js';

const COLUMNS_PER_QUERY = 500;

/** What must be known of typed columns before they can be joined with others of the same name. */
export async function measureTypedValues(
  session: Session,
  relation: string,
  columns: readonly { column: Column; sql: string }[],
): Promise<TypedValues[]> {
  const measured: TypedValues[] = [];
  for (let start = 0; start < columns.length; start += COLUMNS_PER_QUERY) {
    const batch = columns.slice(start, start + COLUMNS_PER_QUERY);
    const measures = batch.flatMap(({ column, sql }) => {
      const isExact = column.type === 'INTEGER' || column.type === 'DECIMAL';
      const isLong = `abs(CAST(${sql} AS DOUBLE)) >= 1e15`;
      return [`count(${sql}) = 0`, isExact ? `coalesce(bool_or(${isLong}), false)` : 'false'];
    });
    const [row] = await session.rows<boolean[]>(`SELECT ${measures.join(', ')} FROM ${relation}`);
    measured.push(
      ...batch.map(({ column }, index) => ({
        column,
        isEmpty: row[2 * index],
        needsExactness: row[2 * index + 1],
      })),
    );
  }
  return measured;
}
