import type { Column } from '#contract';
import type { Session } from '#tables';
import type { TypedColumnStats } from './plan-columns.js';

const COLUMNS_PER_QUERY = 500;

/** Computes the stats that are needed to unify typed columns with others of the same name. */
export async function scanTypedColumns(
  session: Session,
  relation: string,
  columns: readonly { column: Column; sql: string }[],
): Promise<TypedColumnStats[]> {
  const stats: TypedColumnStats[] = [];
  for (let start = 0; start < columns.length; start += COLUMNS_PER_QUERY) {
    const batch = columns.slice(start, start + COLUMNS_PER_QUERY);
    const aggregates = batch.flatMap(({ column, sql }) => {
      const isExact = column.type === 'INTEGER' || column.type === 'DECIMAL';
      const isLong = `abs(CAST(${sql} AS DOUBLE)) >= 1e15`;
      return [`count(${sql}) = 0`, isExact ? `coalesce(bool_or(${isLong}), false)` : 'false'];
    });
    const [row] = await session.rows<boolean[]>(`SELECT ${aggregates.join(', ')} FROM ${relation}`);
    stats.push(
      ...batch.map(({ column }, index) => ({
        column,
        isEmpty: row[2 * index],
        hasLongNumbers: row[2 * index + 1],
      })),
    );
  }
  return stats;
}
