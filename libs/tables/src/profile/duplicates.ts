import { rowCountOf } from '#manifest';
import type { Engine } from '../engine/engine.js';
import type { LocalTable } from '../storage/local-table.js';
import type { ProfiledColumn } from './profile-batch.js';
import { aliased, aliasesOf, numbered } from './row-source.js';

const HASHED_COLUMNS = 12;
const COLUMNS_PER_PASS = 200;

const cardinality = ({ profile }: ProfiledColumn): number => profile.distinct + Math.min(1, profile.missing);

/**
 * A hash of the columns with the most distinct values rules out most rows cheaply. The rest are compared value by
 * value.
 */
export async function countDuplicates(
  engine: Engine,
  table: LocalTable,
  columnStats: readonly ProfiledColumn[],
): Promise<number> {
  const rowCount = rowCountOf(table);
  const varied = columnStats
    .filter((stats) => cardinality(stats) > 1)
    .sort((a, b) => cardinality(b) - cardinality(a));
  if (varied.length === 0) return Math.max(0, rowCount - 1);
  if (cardinality(varied[0]) === rowCount) return 0;

  const hashed = varied.slice(0, HASHED_COLUMNS);
  const hash = `hash(${aliasesOf(hashed).join(', ')})`;
  // Rows are stored before they are grouped: a grouping that spills leaves no memory for reading Parquet.
  await engine.materialize('candidates', `SELECT ${hash} AS h FROM ${aliased(table, hashed)}`);
  const suspects = 'SELECT h FROM candidates GROUP BY h HAVING count(*) > 1';
  if (!(await materializeAndHasRows(engine, 'suspects', suspects))) return 0;
  const isSuspect = `${hash} IN (SELECT h FROM suspects)`;

  // A wide table takes several passes. `alike` has the rows that are duplicates so far, each with the first row of its
  // group.
  for (let start = 0; ; start += COLUMNS_PER_PASS) {
    const some = varied.slice(start, start + COLUMNS_PER_PASS);
    const isLast = start + COLUMNS_PER_PASS >= varied.length;
    const keys = [...(start > 0 ? ['kind'] : []), ...aliasesOf(some)].join(', ');
    const rows =
      start > 0
        ? `${numbered(table, some)} JOIN alike USING (i)`
        : `${(isLast ? aliased : numbered)(table, some)} WHERE ${isSuspect}`;
    await engine.materialize('candidates', `SELECT * FROM ${rows}`);
    if (isLast) {
      const [[count]] = await engine.rows<[bigint | null]>(
        `SELECT sum(n - 1) FROM (SELECT count(*) AS n FROM candidates GROUP BY ${keys})`,
      );
      return Number(count);
    }
    const alike = `SELECT i, leader AS kind FROM (
      SELECT i, min(i) OVER w AS leader, count(*) OVER w AS n FROM candidates WINDOW w AS (PARTITION BY ${keys})) WHERE n > 1`;
    if (!(await materializeAndHasRows(engine, 'alike', alike))) return 0;
  }
}

/** Stores the result under the name, and returns whether it has any row. */
async function materializeAndHasRows(engine: Engine, name: string, select: string): Promise<boolean> {
  await engine.materialize(name, select);
  return (await engine.rows(`SELECT 1 FROM ${name} LIMIT 1`)).length > 0;
}
