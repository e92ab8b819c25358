import type { DuckDBValue } from '@duckdb/node-api';
import { type Column, type ColumnProfile, isNumeric, type TopValue } from '#contract';
import { rowCountOf } from '#manifest';
import { toCell } from '../columns/cells.js';
import type { Engine } from '../engine/engine.js';
import type { LocalTable } from '../storage/local-table.js';
import { MICROS_PER_DAY, toExactInteger } from './exact-numbers.js';
import { countFrequencies } from './frequencies.js';
import { readHistograms } from './histograms.js';
import { readImbalance } from './imbalance.js';
import { readMoments } from './moments.js';
import { countNumericText, type NumericTextCounts } from './numeric-text.js';
import { readOutliers } from './outliers.js';
import { PERCENTILES, readQuantiles } from './quantiles.js';
import { readSentinels } from './sentinels.js';
import { readSummaries, type Summary } from './summaries.js';
import { readTopValues } from './top-values.js';

export interface Detail {
  bins: number;
  topValues: number;
}

/** A column's profile, and the other statistics that alerts and table-wide results need. */
export interface ProfiledColumn {
  column: Column;
  profile: ColumnProfile;
  summary: Summary;
  median?: DuckDBValue;
  numericText?: NumericTextCounts;
  imbalance?: number;
  /** The values that seem to stand for missing ones. */
  sentinels?: TopValue[];
  isShortened: boolean;
}

export async function profileBatch(
  engine: Engine,
  table: LocalTable,
  batch: readonly Column[],
  detail: Detail,
): Promise<ProfiledColumn[]> {
  const { type } = batch[0];
  const hasScale = type !== 'STRING' && type !== 'BOOLEAN' && type !== 'LIST';
  await countFrequencies(engine, table, batch);
  const summaries = await readSummaries(engine, batch);
  const tops = await readTopValues(engine, batch, detail.topValues);
  const imbalance = await readImbalance(engine, batch, summaries);
  const numericText = type === 'STRING' ? await countNumericText(engine, batch) : undefined;
  const moments = isNumeric(type) ? await readMoments(engine, batch, summaries) : undefined;
  const quantiles = hasScale ? await readQuantiles(engine, batch) : undefined;
  const histograms = hasScale ? await readHistograms(engine, batch, summaries, detail.bins) : undefined;
  const outliers = moments && quantiles && (await readOutliers(engine, batch, summaries, moments, quantiles));
  const sentinels =
    hasScale && type !== 'TIME'
      ? await readSentinels(
          engine,
          batch,
          summaries,
          tops.map(({ values }) => values),
        )
      : undefined;
  return batch.map((column, c) => {
    const { count, distinct, finiteCount, min, max, zeros, negatives, lengths, isShortened } = summaries[c];
    const hasSpan = (type === 'DATE' || type === 'TIMESTAMP') && finiteCount > 0;
    return {
      column,
      summary: summaries[c],
      median: quantiles?.[c][PERCENTILES.indexOf(50)],
      numericText: numericText?.[c],
      sentinels: sentinels?.[c],
      imbalance: imbalance.get(c),
      isShortened: isShortened || tops[c].isShortened,
      profile: {
        name: column.name,
        type,
        count,
        missing: rowCountOf(table) - count,
        distinct,
        topValues: tops[c].values,
        nonFinite: count - finiteCount,
        mean: moments?.[c].mean ?? null,
        stddev: moments?.[c].stddev ?? null,
        skew: moments?.[c].skew ?? null,
        min: toCell(min),
        max: toCell(max),
        quantiles: (quantiles?.[c] ?? []).map((value, at) => ({
          probability: PERCENTILES[at] / 100,
          value: toCell(value),
        })),
        histogram: histograms?.[c] ?? null,
        zeros: isNumeric(type) ? zeros : null,
        negatives: isNumeric(type) ? negatives : null,
        iqrOutliers: outliers?.[c].iqrOutliers ?? null,
        zScoreOutliers: outliers?.[c].zScoreOutliers ?? null,
        spanDays: hasSpan ? Number(toExactInteger(max) - toExactInteger(min)) / Number(MICROS_PER_DAY) : null,
        lengths,
      },
    };
  });
}
