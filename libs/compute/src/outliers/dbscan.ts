import { detectWithDbscan } from '#ml';
import { applyScores } from '#tables';
import { progressBetween, type Detector, framesOf } from './detector.js';

const CLUSTERED_AT = 0.8;

export const dbscanDetector: Detector = async (input) => {
  const { session, table, columns, options, memoryBudgetBytes, onProgress } = input;
  const names = columns.map(({ name }) => name);
  const { outlierScores, ...found } = await detectWithDbscan(framesOf(input), names, options, {
    memoryBudgetBytes,
    onProgress: progressBetween(onProgress, 0, CLUSTERED_AT),
  });
  const writing = progressBetween(onProgress, CLUSTERED_AT, 1);
  const { table: output, ...counts } = await applyScores(
    session,
    table,
    columns,
    options,
    [outlierScores],
    writing,
  );
  const message =
    'No row has minPoints rows within eps, so all that were scored are noise. Raise eps, or lower minPoints.';
  return {
    table: output,
    summary: { ...counts, ...found, scoreThreshold: 1, isEpsSuggested: options.eps === undefined },
    warnings: found.clusterCount === 0 && counts.outlierCount > 0 ? [{ code: 'NO_CLUSTERS', message }] : [],
  };
};
