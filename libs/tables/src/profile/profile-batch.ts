import type { DuckDBValue } from '@duckdb/node-api';
import { type Column, type ColumnProfile, isNumeric } from '#contract';
import { toCell } from '../columns/cells.js';
import type { Engine } from '../engine/engine.js';
import { type LocalTable, rowCountOf } from '../storage/local-table.js';
import { exactPosition, MICROS_PER_DAY } from './exact-numbers.js';
import { countFrequencies } from './frequencies.js';
import { readHistograms } from './histograms.js';
import { readImbalance } from './imbalance.js';
import { readMoments } from './moments.js';
import { type Numerals, readNumerals } from './numeric-text.js';
import { readOutliers } from './outliers.js';
import { PERCENTILES, readQuantiles } from './quantiles.js';
import { type Extent, readExtents } from './summaries.js';
import { readTopValues } from './top-values.js';

export interface Detail {
  bins: number;
  topValues: number;
}

/** A column's profile, and what else the alerts and the figures of the whole table need of it. */
export interface Findings {
  column: Column;
  profile: ColumnProfile;
  extent: Extent;
  median?: DuckDBValue;
  numerals?: Numerals;
  imbalance?: number;
  isShortened: boolean;
}

export async function profileBatch(
  engine: Engine,
  table: LocalTable,
  batch: readonly Column[],
  detail: Detail,
): Promise<Findings[]> {
  const { type } = batch[0];
  const hasScale = type !== 'STRING' && type !== 'BOOLEAN' && type !== 'LIST';
  await countFrequencies(engine, table, batch);
  const extents = await readExtents(engine, batch);
  const tops = await readTopValues(engine, batch, detail.topValues);
  const imbalance = await readImbalance(engine, batch, extents);
  const numerals = type === 'STRING' ? await readNumerals(engine, batch) : undefined;
  const moments = isNumeric(type) ? await readMoments(engine, batch, extents) : undefined;
  const quantiles = hasScale ? await readQuantiles(engine, batch) : undefined;
  const histograms = hasScale ? await readHistograms(engine, batch, extents, detail.bins) : undefined;
  const outliers = moments && quantiles && (await readOutliers(engine, batch, extents, moments, quantiles));
  return batch.map((column, c) => {
    const { count, distinct, ordinary, min, max, zeros, negatives, lengths, isShortened } = extents[c];
    const hasSpan = (type === 'DATE' || type === 'TIMESTAMP') && ordinary > 0;
    return {
      column,
      extent: extents[c],
      median: quantiles?.[c][PERCENTILES.indexOf(50)],
      numerals: numerals?.[c],
      imbalance: imbalance.get(c),
      isShortened: isShortened || tops[c].isShortened,
      profile: {
        name: column.name,
        type,
        count,
        missing: rowCountOf(table) - count,
        distinct,
        topValues: tops[c].values,
        nonFinite: count - ordinary,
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
        spanDays: hasSpan ? Number(exactPosition(max) - exactPosition(min)) / Number(MICROS_PER_DAY) : null,
        lengths,
      },
    };
  });
}
