import type { Approximation, ProfileSample } from '#contract';
import type { Engine } from '../engine/engine.js';
import { rowHashSql } from '../sql/row-hash.js';
import type { LocalTable } from '../storage/local-table.js';
import { toRows } from '../transfer/read-rows.js';
import { chooseNumeric } from './choose-numeric.js';
import type { ProfiledColumn } from './profile-batch.js';
import { aliasesOf, numbered } from './row-source.js';

const MAX_COLUMNS = 20;

export async function sampleRows(
  engine: Engine,
  table: LocalTable,
  columnStats: readonly ProfiledColumn[],
  seed: number,
  size: number,
): Promise<{ sample: ProfileSample; approximations: Approximation[] }> {
  const { chosen, approximations } = chooseNumeric(columnStats, MAX_COLUMNS, 'SAMPLE_COLUMNS_CAPPED');
  const columns = chosen.map(({ column }) => column);
  const sample: ProfileSample = { seed, columns: columns.map(({ name }) => name), rows: [] };
  if (chosen.length > 0) {
    const sampled = `SELECT * FROM ${numbered(table, chosen)} ORDER BY ${rowHashSql('i', seed)}, i LIMIT ${size}`;
    const select = `SELECT ${aliasesOf(chosen).join(', ')} FROM (${sampled}) ORDER BY i`;
    sample.rows = await toRows(await engine.rows(select), columns, Infinity);
  }
  return { sample, approximations };
}
