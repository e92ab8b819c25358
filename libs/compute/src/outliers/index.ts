import { checkOutliers, type OutlierMethod, type OutliersResult, type OutliersStep } from '#contract';
import { countGaps, type Engine, findIdColumns, type LocalTable, rowCountOf, type Session } from '#tables';
import type { TaskContext } from '../task-context.js';
import { byDensity } from './by-density.js';
import { byFences } from './by-fences.js';
import { byForest } from './by-forest.js';
import type { Detection, Detector } from './detector.js';
import { gapWarnings, idWarnings, replacementWarnings } from './warnings.js';

export type DetectedOutliers = Omit<Detection, 'figures'> & { result: OutliersResult };

const DETECTORS: Record<OutlierMethod, Detector> = {
  IQR: byFences,
  Z_SCORE: byFences,
  DBSCAN: byDensity,
  ISOLATION_FOREST: byForest,
};

// DuckDB only streams while the rows are held, so it leaves most of its own share unused.
const MEMORY_SHARE = 0.4;

export async function detectOutliers(
  session: Session,
  table: LocalTable,
  options: OutliersStep,
  { memoryBytes, onProgress }: TaskContext,
  engine: Engine = session,
): Promise<DetectedOutliers> {
  const candidates = checkOutliers(options, table.columns);
  const idLike = options.columns ? [] : await findIdColumns(engine, table, candidates);
  // With nothing else to examine, they must be what the user means.
  const ids = idLike.length < candidates.length ? idLike : [];
  const columns = candidates.filter((column) => !ids.includes(column));
  const gaps = await countGaps(engine, table, columns);
  const { figures, warnings, ...outputs } = await DETECTORS[options.method]({
    session,
    engine,
    table,
    columns,
    emptyRowCount: gaps.empty,
    options,
    memoryBudgetBytes: memoryBytes * MEMORY_SHARE,
    onProgress,
  });
  const result: OutliersResult = {
    method: options.method,
    action: options.action,
    usedColumns: columns.map(({ name }) => name),
    rowCount: rowCountOf(table),
    incompleteRowCount: gaps.incomplete,
    bounds: [],
    scoreThreshold: null,
    eps: null,
    isEpsSuggested: null,
    clusterCount: null,
    coreCount: null,
    borderCount: null,
    ...figures,
  };
  return {
    ...outputs,
    result,
    warnings: [
      ...idWarnings(ids),
      ...gapWarnings(result),
      ...warnings,
      ...replacementWarnings(table.columns, options),
    ],
  };
}
