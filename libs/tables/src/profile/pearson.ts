import type { Engine } from '../engine/engine.js';
import { double } from '../sql/quoting.js';
import { exactNumberSql, toExactInteger } from './exact-numbers.js';
import { powerOfTwoNear } from './moments.js';
import type { ProfiledColumn } from './profile-batch.js';

/** Two columns, by their indexes in the matrix. */
export type Pair = [number, number];

const PAIRS_PER_QUERY = 450;
// Floats are scaled to the largest size whose squares can be summed, which leaves most room for small ones.
const SCALED_SIZE = 2 ** 480;
const MAX_FACTOR = 2 ** 1000;

export async function readPearson(
  engine: Engine,
  source: string,
  columnStats: readonly ProfiledColumn[],
  pairs: readonly Pair[],
): Promise<(number | null)[]> {
  const values = columnStats.map((stats, at) => `${centred(stats, `c${at}`)} AS x${at}`);
  const coefficients: (number | null)[] = [];
  for (let start = 0; start < pairs.length; start += PAIRS_PER_QUERY) {
    const some = pairs.slice(start, start + PAIRS_PER_QUERY).map(([a, b]) => `corr(x${a}, x${b})`);
    const [row] = await engine.rows<(number | null)[]>(
      `SELECT ${some.join(', ')} FROM (SELECT ${values.join(', ')} FROM ${source})`,
    );
    coefficients.push(...row);
  }
  return coefficients;
}

/** The distance from the median, so that a large offset costs no digits. */
function centred({ column, summary, median = null }: ProfiledColumn, value: string): string {
  if (median === null) return 'NULL';
  if (typeof median === 'number') {
    const size = powerOfTwoNear(Math.max(-(summary.min as number), summary.max as number));
    const factor = Math.min(MAX_FACTOR, SCALED_SIZE / size);
    return `CASE WHEN isfinite(${value}) THEN ${value} * ${double(factor)} - ${double(median * factor)} END`;
  }
  const [min, max, centre] = [summary.min, summary.max, median].map(toExactInteger);
  if (column.type === 'INTEGER' && max - min < 2n ** 63n)
    return `CAST(${value} - CAST('${centre}' AS BIGINT) AS DOUBLE)`;
  const exact = exactNumberSql(column, value);
  return `coalesce(CAST(try(${exact} - CAST('${centre}' AS HUGEINT)) AS DOUBLE), CAST(${exact} AS DOUBLE) - ${double(Number(centre))})`;
}
