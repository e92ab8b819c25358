import { BOOLEAN, DOUBLE, DuckDBDataChunk, type DuckDBValue, INTEGER, VARCHAR } from '@duckdb/node-api';
import type { Column, OutliersStep } from '#contract';
import { type LocalTable, scan } from '../local-table.js';
import type { Progress, Session } from '../session.js';
import { identifier, literals } from '../sql.js';
import { hiddenName } from '../steps/relation.js';
import { writeJudged } from './write-judged.js';

/** What a detector outside SQL made of consecutive rows. */
export interface VerdictChunk {
  flags: Uint8Array;
  /** NaN for a row that could not be judged. */
  scores: Float64Array;
  /** Positions among the examined columns. */
  oddColumns(row: number): number[];
  isCore?: Uint8Array;
  clusters?: Int32Array;
}

const TYPES = [BOOLEAN, DOUBLE, VARCHAR, INTEGER, BOOLEAN];
const DUCKDB_CHUNK_ROWS = 2048;

/** `chunks` cover the table's rows, in order. */
export async function applyVerdicts(
  session: Session,
  table: LocalTable,
  columns: readonly Column[],
  options: OutliersStep,
  chunks: AsyncIterable<VerdictChunk> | Iterable<VerdictChunk>,
  onProgress: Progress,
): Promise<{ table: LocalTable; outlierCount: number; unjudgedRowCount: number }> {
  const names = TYPES.map(() => identifier(hiddenName()));
  const [flag, score, odd, cluster, isCore] = names;
  await session.run(
    `CREATE OR REPLACE TABLE verdicts (${names.map((name, at) => `${name} ${String(TYPES[at])}`).join(', ')})`,
  );
  await stage(session, chunks, options.action === 'FLAG');
  const [[outlierCount, unjudged]] = await session.rows<[bigint, bigint]>(
    `SELECT count(*) FILTER (${flag}), count(*) - count(${score}) FROM verdicts`,
  );
  const examined = literals(columns.map(({ name }) => name));
  const values = [
    flag,
    score,
    `list_select(${examined}, CAST(coalesce(${odd}, '[]') AS BIGINT[]))`,
    `CAST(${cluster} AS BIGINT)`,
    `CASE WHEN ${flag} THEN 'NOISE' WHEN ${isCore} THEN 'CORE' WHEN NOT ${isCore} THEN 'BORDER' END`,
  ];
  // A subquery, since the table's own rowid would clash with a column of that name.
  const from = `${scan(table)} POSITIONAL JOIN (FROM verdicts)`;
  const output = await writeJudged(session, table, options, { from, values }, onProgress);
  await session.run('DROP TABLE verdicts');
  return { table: output, outlierCount: Number(outlierCount), unjudgedRowCount: Number(unjudged) };
}

async function stage(
  session: Session,
  chunks: AsyncIterable<VerdictChunk> | Iterable<VerdictChunk>,
  explains: boolean,
): Promise<void> {
  const appender = await session.connection.createAppender('verdicts');
  const buffer = DuckDBDataChunk.create(TYPES);
  try {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.flags.length; start += DUCKDB_CHUNK_ROWS) {
        const length = Math.min(DUCKDB_CHUNK_ROWS, chunk.flags.length - start);
        buffer.reset();
        buffer.setRows(Array.from({ length }, (_none, row) => stagedRow(chunk, start + row, explains)));
        appender.appendDataChunk(buffer);
      }
    }
  } finally {
    appender.closeSync();
  }
}

function stagedRow(chunk: VerdictChunk, row: number, explains: boolean): DuckDBValue[] {
  if (Number.isNaN(chunk.scores[row])) return [false, null, null, null, null];
  const isOutlier = chunk.flags[row] === 1;
  const odd =
    isOutlier && explains ? JSON.stringify(chunk.oddColumns(row).map((column) => column + 1)) : null;
  return [isOutlier, chunk.scores[row], odd, chunk.clusters?.[row] ?? null, chunk.isCore?.[row] === 1];
}
