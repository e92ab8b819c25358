import { type Column, OUTLIER_DEFAULTS, type OutlierBounds, type OutliersStep } from '#contract';
import type { Engine } from '../engine/engine.js';
import type { Progress } from '../progress.js';
import { literal } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';
import { countWhere } from './count-missing.js';
import { type Fence, type FenceRule, learnFences } from './fences.js';
import { writeOutlierOutput } from './outlier-output.js';
import { relationOf } from '../steps/relation.js';

export interface FenceOutcome {
  table: LocalTable;
  outlierCount: number;
  bounds: OutlierBounds[];
  scoreThreshold: number;
  /** The columns whose quartiles are equal, though their values are not. */
  zeroRangeColumns: string[];
}

/** Detects outliers by IQR or z-score, entirely in SQL. */
export async function applyFences(
  engine: Engine,
  table: LocalTable,
  columns: readonly Column[],
  options: OutliersStep,
  onProgress: Progress,
): Promise<FenceOutcome> {
  const rule: FenceRule =
    options.method === 'IQR'
      ? { method: 'IQR', multiplier: options.multiplier ?? OUTLIER_DEFAULTS.multiplier }
      : { method: 'Z_SCORE', multiplier: options.threshold ?? OUTLIER_DEFAULTS.threshold };
  const fences = await learnFences(engine, table, columns, rule, (learned) => onProgress(learned / 2));
  const tests = fences.flatMap(({ isBelow, isAbove }) => [isBelow, isAbove]);
  const isOutlier = `greatest(false, ${tests.join(', ')})`;
  const [counts] = await engine.rows<bigint[]>(
    `SELECT ${[isOutlier, ...tests].map(countWhere).join(', ')} FROM ${scan(table)}`,
  );
  const values = [
    isOutlier,
    `greatest(${fences.map(({ score }) => score).join(', ')})`,
    `CASE WHEN ${isOutlier} THEN ${outlierColumnsSql(fences)} ELSE CAST([] AS VARCHAR[]) END`,
  ];
  return {
    table: await writeOutlierOutput(engine, relationOf(table), options, values, (written) =>
      onProgress((1 + written) / 2),
    ),
    outlierCount: Number(counts[0]),
    bounds: fences.map(({ column, lower, upper }, index) => ({
      column: column.name,
      lower,
      upper,
      belowCount: Number(counts[1 + 2 * index]),
      aboveCount: Number(counts[2 + 2 * index]),
    })),
    scoreThreshold: rule.multiplier,
    zeroRangeColumns: fences.filter((fence) => fence.hasZeroRange).map(({ column }) => column.name),
  };
}

function outlierColumnsSql(fences: readonly Fence[]): string {
  const entries = fences.map(
    ({ column, isBelow, isAbove, score }, index) =>
      `CASE WHEN ${isBelow} OR ${isAbove} THEN {'rank': -(${score}), 'at': ${index}, 'name': ${literal(column.name)}} END`,
  );
  const outlying = `list_sort(list_filter([${entries.join(', ')}], lambda entry: entry IS NOT NULL))`;
  return `list_transform(${outlying}, lambda entry: struct_extract(entry, 'name'))`;
}
