import { checkOutliers, type OutlierMethod, type OutliersResult, type OutliersStep } from '#contract';
import { rowCountOf } from '#manifest';
import { countMissing, type Engine, findIdColumns, type LocalTable, type Session } from '#tables';
import type { TaskContext } from '../task-context.js';
import { dbscanDetector } from './dbscan.js';
import { fenceDetector } from './fences.js';
import { isolationForestDetector } from './isolation-forest.js';
import type { Detection, Detector } from './detector.js';
import { missingValueWarnings, idWarnings, replacementWarnings } from './warnings.js';

export type DetectedOutliers = Omit<Detection, 'summary'> & { result: OutliersResult };

const DETECTORS: Record<OutlierMethod, Detector> = {
  IQR: fenceDetector,
  Z_SCORE: fenceDetector,
  DBSCAN: dbscanDetector,
  ISOLATION_FOREST: isolationForestDetector,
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
  const missing = await countMissing(engine, table, columns);
  const { summary, warnings, ...outputs } = await DETECTORS[options.method]({
    session,
    engine,
    table,
    columns,
    emptyRowCount: missing.empty,
    options,
    memoryBudgetBytes: memoryBytes * MEMORY_SHARE,
    onProgress,
  });
  const result: OutliersResult = {
    method: options.method,
    action: options.action,
    usedColumns: columns.map(({ name }) => name),
    rowCount: rowCountOf(table),
    incompleteRowCount: missing.incomplete,
    bounds: [],
    scoreThreshold: null,
    eps: null,
    isEpsSuggested: null,
    clusterCount: null,
    coreCount: null,
    borderCount: null,
    ...summary,
  };
  return {
    ...outputs,
    result,
    warnings: [
      ...idWarnings(ids),
      ...missingValueWarnings(result),
      ...warnings,
      ...replacementWarnings(table.columns, options),
    ],
  };
}
