import {
  type Approximation,
  type Column,
  DEFAULT_PROFILE_SAMPLE_SIZE,
  MAX_PROFILE_SAMPLE_SIZE,
  type Profile,
  quote,
} from '#contract';
import { rowCountOf } from '#manifest';
import type { Engine } from '../engine/engine.js';
import type { Progress } from '../progress.js';
import type { LocalTable } from '../storage/local-table.js';
import { findAlerts } from './alerts.js';
import { correlate } from './correlations.js';
import { countDuplicates } from './duplicates.js';
import { batchColumns } from './frequencies.js';
import { type ProfiledColumn, type Detail, profileBatch } from './profile-batch.js';
import { sampleRows } from './sample.js';
import { MAX_CHARACTERS, MAX_ELEMENTS } from './top-values.js';

export interface ProfileOptions {
  seed?: number;
  sampleSize?: number;
}

const FULL_DETAIL: Detail = { bins: 30, topValues: 10 };
const REDUCED_DETAIL: Detail = { bins: 10, topValues: 3 };
const MAX_COLUMNS_IN_FULL = 1000;
const MAX_ALERTS = 1000;
const MAX_NAMES_IN_MESSAGE = 10;
const COLUMNS_SHARE_OF_PROGRESS = 0.85;

export async function profileTable(
  engine: Engine,
  table: LocalTable,
  onProgress: Progress,
  { seed = 0, sampleSize = DEFAULT_PROFILE_SAMPLE_SIZE }: ProfileOptions = {},
): Promise<Profile> {
  const detail = table.columns.length > MAX_COLUMNS_IN_FULL ? REDUCED_DETAIL : FULL_DETAIL;
  const byColumn = new Map<Column, ProfiledColumn>();
  for (const batch of batchColumns(table)) {
    for (const stats of await profileBatch(engine, table, batch, detail)) byColumn.set(stats.column, stats);
    onProgress((COLUMNS_SHARE_OF_PROGRESS * byColumn.size) / table.columns.length);
  }
  await engine.drop('frequencies');
  const columnStats = table.columns.flatMap((column) => byColumn.get(column) ?? []);

  const duplicateRows = await countDuplicates(engine, table, columnStats);
  const correlated = await correlate(engine, table, columnStats, seed);
  const sampled = await sampleRows(
    engine,
    table,
    columnStats,
    seed,
    Math.min(sampleSize, MAX_PROFILE_SAMPLE_SIZE),
  );
  const alerts = findAlerts(columnStats, correlated.pairs, duplicateRows);
  onProgress(1);
  return {
    rowCount: rowCountOf(table),
    duplicateRows,
    columns: columnStats.map(({ profile }) => profile),
    correlations: correlated.correlations,
    sample: sampled.sample,
    alerts: alerts.slice(0, MAX_ALERTS),
    approximations: [
      ...correlated.approximations,
      ...sampled.approximations,
      ...describeCaps(columnStats, detail, alerts.length),
    ],
  };
}

function describeCaps(
  columnStats: readonly ProfiledColumn[],
  detail: Detail,
  alertCount: number,
): Approximation[] {
  const caps: Approximation[] = [];
  if (detail === REDUCED_DETAIL) {
    const message = `With over ${MAX_COLUMNS_IN_FULL} columns, each has at most ${detail.bins} bins and ${detail.topValues} top values. Their counts are exact.`;
    caps.push({ code: 'DETAIL_REDUCED', message });
  }
  const shortened = columnStats
    .filter(({ isShortened }) => isShortened)
    .map(({ column }) => quote(column.name));
  if (shortened.length > 0) {
    const others = shortened.length - MAX_NAMES_IN_MESSAGE;
    const names =
      shortened.slice(0, MAX_NAMES_IN_MESSAGE).join(', ') + (others > 0 ? ` and ${others} more` : '');
    const message = `In min, max and topValues of ${names}, text is cut to ${MAX_CHARACTERS} characters and lists to ${MAX_ELEMENTS} elements. The counts are of whole values.`;
    caps.push({ code: 'VALUES_SHORTENED', message });
  }
  if (alertCount > MAX_ALERTS) {
    caps.push({
      code: 'ALERTS_CAPPED',
      message: `These are the first ${MAX_ALERTS} of ${alertCount} alerts.`,
    });
  }
  return caps;
}
