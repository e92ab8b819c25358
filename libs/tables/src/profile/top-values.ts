import type { DuckDBValue } from '@duckdb/node-api';
import type { Column, TopValue } from '#contract';
import { toCell } from '../columns/cells.js';
import { typed } from '../columns/column-types.js';
import type { Engine } from '../engine/engine.js';

export const MAX_CHARACTERS = 100;
export const MAX_ELEMENTS = 10;

export interface TopValues {
  values: TopValue[];
  isShortened: boolean;
}

/** SQL for as much of a value as a profile shows. */
export function shorten({ type, elementType }: Column, value: string): string {
  if (type === 'STRING') return `left(${value}, ${MAX_CHARACTERS})`;
  if (type !== 'LIST') return value;
  const head = `${value}[1:${MAX_ELEMENTS}]`;
  return elementType === 'STRING' ? `list_transform(${head}, lambda e: left(e, ${MAX_CHARACTERS}))` : head;
}

export async function readTopValues(
  engine: Engine,
  batch: readonly Column[],
  limit: number,
): Promise<TopValues[]> {
  const order = `ORDER BY n DESC, ${typed(batch[0], 'v')}`;
  // An unbatched column may have millions of values, and a LIMIT avoids sorting them all.
  const leading =
    batch.length === 1
      ? `${order} LIMIT ${limit}`
      : `QUALIFY row_number() OVER (PARTITION BY c ${order}) <= ${limit}`;
  const shown = shorten(batch[0], 'v');
  const rows = await engine.rows<[number, DuckDBValue, bigint, boolean]>(`
    SELECT c, ${shown}, n, ${shown} IS DISTINCT FROM v FROM (SELECT * FROM frequencies ${leading}) ${order}`);
  const tops = batch.map((): TopValues => ({ values: [], isShortened: false }));
  for (const [c, value, count, isShortened] of rows) {
    tops[c].values.push({ value: toCell(value), count: Number(count) });
    tops[c].isShortened ||= isShortened;
  }
  return tops;
}
