import { quoteAll } from '#contract';
import { applyFences } from '#tables';
import type { Detector } from './detector.js';

export const fenceDetector: Detector = async ({
  engine,
  table,
  columns,
  options,
  emptyRowCount,
  onProgress,
}) => {
  const {
    table: output,
    zeroRangeColumns,
    ...summary
  } = await applyFences(engine, table, columns, options, onProgress);
  const message =
    `The quartiles of ${quoteAll(zeroRangeColumns)} are equal, so every other value there is an outlier. ` +
    'Name other columns, or use Z_SCORE.';
  return {
    table: output,
    summary: { ...summary, unjudgedRowCount: emptyRowCount },
    warnings: zeroRangeColumns.length > 0 ? [{ code: 'ZERO_IQR', message }] : [],
  };
};
