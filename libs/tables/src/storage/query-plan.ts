import type { PartWriter } from './part-writer.js';

export interface Operator {
  name: string;
  children: Operator[];
}

export async function planOf(session: PartWriter, statement: string): Promise<Operator[]> {
  const [[, plan]] = await session.rows<[string, string]>(`EXPLAIN (FORMAT json) ${statement}`);
  return JSON.parse(plan) as Operator[];
}

// What comes out of these has an order of its own, or none.
const REORDERING = /ORDER_BY|TOP_N|GROUP_BY|AGGREGATE|^WINDOW/;

const streamsUnion = ({ name, children }: Operator): boolean =>
  name.trim() === 'UNION' || (!REORDERING.test(name) && children.some(streamsUnion));

/**
 * Whether a COPY to Parquet would shuffle the branches of a union. DuckDB keeps their order only if every source is
 * read in batches, which a positional join or `range` is not. Otherwise it holds back each branch's last rows.
 */
export async function wouldLoseOrder(session: PartWriter, copy: string): Promise<boolean> {
  if (!/\bUNION\b/i.test(copy)) return false;
  return (await planOf(session, copy)).some(
    (root) => root.name.trim() !== 'BATCH_COPY_TO_FILE' && streamsUnion(root),
  );
}
