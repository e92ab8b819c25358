import { AssayError } from '#contract';
import { designOf } from '../preprocessing/feature.js';
import type { ColumnStats } from '../preprocessing/column-stats.js';
import type { Label } from '../data/labels.js';
import { MAX_ARENA_BYTES } from '../kernels/arena.js';
import type { ModelConfig } from '../spec/model-configs.js';

const megabytes = (bytes: number): string => `${Number((bytes / 2 ** 20).toPrecision(3))} MB`;

/** Estimates the memory of a fit on `rowCount` rows. Throws if that is over the limit. */
export function checkFitBytes(
  { algorithm, estimator, params, seed, ...config }: ModelConfig,
  columnStats: readonly ColumnStats[],
  rowCount: number,
  labels: readonly Label[] | null,
): number {
  if (!estimator.estimateBytes) return 0;
  const memoryBytes = Math.min(config.memoryBytes, MAX_ARENA_BYTES);
  const design = designOf(
    columnStats.map((stats) => stats.toFeature(params.maxCategories)),
    rowCount,
  );
  const bytesFor = (rows: number): number =>
    estimator.estimateBytes?.({ design, rowCount: rows, labels, seed, classWeights: null }, params) ?? 0;
  const bytes = bytesFor(rowCount);
  if (bytes <= memoryBytes) return bytes;
  let rows = rowCount;
  while (rows >= 2 && bytesFor(rows) > memoryBytes) rows = Math.floor(rows * 0.8);
  const sample =
    rows >= 2
      ? `Set maxRows to ${rows} or less to train on a sample,`
      : 'Set maxRows to train on a sample, ask for a smaller model,';
  throw new AssayError(
    'MEMORY_LIMIT',
    `${algorithm} needs about ${megabytes(bytes)} for ${rowCount} rows, and training may use ${megabytes(memoryBytes)}. ` +
      `${sample} or use fewer features.`,
  );
}
