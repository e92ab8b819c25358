import { type Column, type ColumnProfile, isNumeric, type Profile } from '#contract';
import { toCell } from '../cells.js';
import { type LocalTable, rowCountOf } from '../local-table.js';
import type { Progress, Session } from '../session.js';
import { readExtents } from './extents.js';
import { batchColumns, countFrequencies } from './frequencies.js';
import { readMoments } from './moments.js';
import { PERCENTILES, readQuantiles } from './quantiles.js';

export async function profileTable(
  session: Session,
  table: LocalTable,
  onProgress: Progress,
): Promise<Profile> {
  const profiles = new Map<Column, ColumnProfile>();
  for (const batch of batchColumns(table)) {
    (await profileBatch(session, table, batch)).forEach((profile, index) =>
      profiles.set(batch[index], profile),
    );
    onProgress(profiles.size / table.columns.length);
  }
  return {
    rowCount: rowCountOf(table),
    columns: table.columns.flatMap((column) => profiles.get(column) ?? []),
  };
}

async function profileBatch(
  session: Session,
  table: LocalTable,
  batch: readonly Column[],
): Promise<ColumnProfile[]> {
  const { type } = batch[0];
  const hasQuantiles = type !== 'STRING' && type !== 'BOOLEAN' && type !== 'LIST';
  await countFrequencies(session, table, batch);
  const extents = await readExtents(session, batch);
  const moments = isNumeric(type) ? await readMoments(session, batch, extents) : undefined;
  const quantiles = hasQuantiles ? await readQuantiles(session, batch) : undefined;
  return batch.map(({ name }, c) => {
    const { count, distinct, ordinary, min, max } = extents[c];
    return {
      name,
      type,
      count,
      missing: rowCountOf(table) - count,
      distinct,
      nonFinite: count - ordinary,
      mean: moments?.[c].mean ?? null,
      stddev: moments?.[c].stddev ?? null,
      min: toCell(min),
      max: toCell(max),
      quantiles: (quantiles?.[c] ?? []).map((value, at) => ({
        probability: PERCENTILES[at] / 100,
        value: toCell(value),
      })),
    };
  });
}
