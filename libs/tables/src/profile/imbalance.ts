import type { DuckDBListValue } from '@duckdb/node-api';
import type { Column } from '#contract';
import type { Engine } from '../engine/engine.js';
import type { Summary } from './summaries.js';

const MAX_CATEGORIES: Partial<Record<Column['type'], number>> = {
  BOOLEAN: 2,
  STRING: 50,
  INTEGER: 5,
  FLOAT: 5,
  DECIMAL: 5,
};

/**
 * For categorical columns, 1 − entropy / ln(categories): 0 when balanced, near 1 when one category has almost all the
 * rows.
 */
export async function readImbalance(
  engine: Engine,
  batch: readonly Column[],
  summaries: readonly Summary[],
): Promise<Map<number, number>> {
  const maxCategories = MAX_CATEGORIES[batch[0].type] ?? 0;
  const categorical = [...summaries.keys()].filter(
    (c) => summaries[c].distinct > 1 && summaries[c].distinct <= maxCategories,
  );
  if (categorical.length === 0) return new Map();
  const rows = await engine.rows<[number, DuckDBListValue]>(
    `SELECT c, list_sort(list(n)) FROM frequencies WHERE c IN (${categorical.join(', ')}) GROUP BY c`,
  );
  return new Map(
    rows.map(([c, { items }]) => {
      const shares = items.map((count) => Number(count) / summaries[c].count);
      const entropy = shares.reduce((sum, share) => sum - share * Math.log(share), 0);
      return [c, 1 - entropy / Math.log(shares.length)];
    }),
  );
}
