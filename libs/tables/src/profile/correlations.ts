import type { Approximation, Correlations } from '#contract';
import { rowCountOf } from '#manifest';
import type { Engine } from '../engine/engine.js';
import type { LocalTable } from '../storage/local-table.js';
import { chooseNumeric } from './choose-numeric.js';
import { type Pair, readPearson } from './pearson.js';
import type { ProfiledColumn } from './profile-batch.js';
import { aliased, sampled } from './row-source.js';
import { planRanks, readSpearman } from './spearman.js';

// Spearman records a row's non-missing columns in the bits of one integer, so this must stay under 63.
const MAX_COLUMNS = 50;
const MAX_PEARSON_PRODUCTS = 500_000_000;
const MAX_RANK_PRODUCTS = 20_000_000;
const MAX_RANKS = 2_000_000;
const MIN_SAMPLED_ROWS = 2500;

export interface PairCorrelation {
  names: [string, string];
  pearson: number | null;
  spearman: number | null;
  /** The number of rows that have both values, among those that Spearman read. */
  rows: number;
}

export async function correlate(
  engine: Engine,
  table: LocalTable,
  columnStats: readonly ProfiledColumn[],
  seed: number,
): Promise<{ correlations: Correlations; pairs: PairCorrelation[]; approximations: Approximation[] }> {
  const { chosen, approximations } = chooseNumeric(columnStats, MAX_COLUMNS, 'CORRELATION_COLUMNS_CAPPED');
  const columns = chosen.map(({ column }) => column.name);
  const varied = [...chosen.keys()].filter((at) => chosen[at].profile.min !== chosen[at].profile.max);
  const columnPairs = varied.flatMap((a) => varied.filter((b) => b > a).map((b): Pair => [a, b]));
  const identity = (): (number | null)[][] =>
    columns.map((_row, a) => columns.map((_cell, b) => (a === b && varied.includes(a) ? 1 : null)));
  const correlations = { columns, pearson: identity(), spearman: identity() };
  if (columnPairs.length === 0) return { correlations, pairs: [], approximations };

  const samplingRate = (code: Approximation['code'], method: string, rowBudget: number): number => {
    const rows = Math.max(MIN_SAMPLED_ROWS, Math.floor(rowBudget));
    if (rows >= rowCountOf(table)) return 1;
    const message = `${method} correlations are from a random sample of about ${rows} of the ${rowCountOf(table)} rows, with seed ${seed}.`;
    approximations.push({ code, message });
    return rows / rowCountOf(table);
  };
  const probability = samplingRate('PEARSON_SAMPLED', 'Pearson', MAX_PEARSON_PRODUCTS / columnPairs.length);
  const source = probability < 1 ? sampled(table, chosen, probability, seed) : aliased(table, chosen);
  const linear = await readPearson(engine, source, chosen, columnPairs);
  const plan = planRanks(chosen, columnPairs);
  const rankRowBudget = Math.min(MAX_RANKS / plan.series.length, MAX_RANK_PRODUCTS / columnPairs.length);
  const rankSource = sampled(
    table,
    chosen,
    samplingRate('SPEARMAN_SAMPLED', 'Spearman', rankRowBudget),
    seed,
  );
  const ranked = await readSpearman(engine, rankSource, chosen, plan);

  const pairs = columnPairs.map(([a, b], p): PairCorrelation => {
    const [pearson, spearman] = [linear[p], ranked[p].coefficient].map(toCoefficient);
    correlations.pearson[a][b] = correlations.pearson[b][a] = pearson;
    correlations.spearman[a][b] = correlations.spearman[b][a] = spearman;
    return { names: [columns[a], columns[b]], pearson, spearman, rows: ranked[p].rows };
  });
  return { correlations, pairs, approximations };
}

const toCoefficient = (value: number | null): number | null =>
  value !== null && Number.isFinite(value) ? Math.max(-1, Math.min(1, value)) : null;
