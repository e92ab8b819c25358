import { BOOLEAN, DOUBLE, DuckDBDataChunk, INTEGER, VARCHAR } from '@duckdb/node-api';
import type { Column, OutliersStep } from '#contract';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import { identifier, literals } from '../sql/quoting.js';
import { hiddenName, relationOf, selectList, withColumns } from '../steps/relation.js';
import { columnList, type LocalTable, tableOfParts } from '../storage/local-table.js';
import { type ColumnChange, keptBeside } from '../storage/write-columns.js';
import { DUCKDB_CHUNK_ROWS, writeVector } from '../transfer/vectors.js';
import { writePositionalJoin } from '../transfer/write-positional-join.js';
import { outlierColumns } from './outlier-output.js';

/** The output of a detector that runs outside SQL, for consecutive rows. */
export interface ScoreChunk {
  /** 0 for a row that could not be scored. */
  flags: Uint8Array;
  /** NaN for a row that could not be scored. */
  scores: Float64Array;
  /** The columns that make this row an outlier, as indexes into the examined columns. */
  outlierColumns(row: number): number[];
  isCore?: Uint8Array;
  clusters?: Int32Array;
}

const TYPES = [BOOLEAN, DOUBLE, VARCHAR, INTEGER, BOOLEAN];

/**
 * Adds a detector's output to the table, or removes its outliers. `chunks` cover the table's rows, in
 * order.
 */
export async function applyScores(
  session: Session,
  table: LocalTable,
  columns: readonly Column[],
  options: OutliersStep,
  chunks: AsyncIterable<ScoreChunk> | Iterable<ScoreChunk>,
  onProgress: Progress,
): Promise<{ table: LocalTable; outlierCount: number; unjudgedRowCount: number }> {
  const names = TYPES.map(() => identifier(hiddenName()));
  const [flag, score, outlying, cluster, isCore] = names;
  await session.run(
    `CREATE OR REPLACE TABLE outlier_scores (${names.map((name, at) => `${name} ${String(TYPES[at])}`).join(', ')})`,
  );
  await stage(session, chunks, options.action === 'FLAG');
  const [[outlierCount, unscored]] = await session.rows<[bigint, bigint]>(
    `SELECT count(*) FILTER (${flag}), count(*) FILTER (isnan(${score})) FROM outlier_scores`,
  );
  const examined = literals(columns.map(({ name }) => name));
  const ifScored = (value: string): string => `CASE WHEN NOT isnan(${score}) THEN ${value} END`;
  const values = [
    flag,
    ifScored(score),
    `list_select(${examined}, CAST(coalesce(${outlying}, '[]') AS BIGINT[]))`,
    ifScored(`CAST(${cluster} AS BIGINT)`),
    ifScored(`CASE WHEN ${flag} THEN 'NOISE' WHEN ${isCore} THEN 'CORE' ELSE 'BORDER' END`),
  ];
  const output = await (options.action === 'FLAG'
    ? addFlags(session, table, options, values, onProgress)
    : removeFlagged(session, table, flag, onProgress));
  await session.run('DROP TABLE outlier_scores');
  return {
    table: output,
    outlierCount: Number(outlierCount),
    unjudgedRowCount: Number(unscored),
  };
}

function addFlags(
  session: Session,
  table: LocalTable,
  options: OutliersStep,
  values: readonly string[],
  onProgress: Progress,
): Promise<LocalTable> {
  const added = outlierColumns(options, values);
  const change: ColumnChange = {
    columns: withColumns(relationOf({ columns: table.columns, ranges: [] }), added).columns,
    kept: keptBeside(table, added),
    select: () => `SELECT ${selectList(added)} FROM outlier_scores`,
  };
  return session.writeColumns(table, change, onProgress);
}

async function removeFlagged(
  session: Session,
  table: LocalTable,
  flag: string,
  onProgress: Progress,
): Promise<LocalTable> {
  const { columns } = table;
  const select = (from: string): string => `SELECT ${columnList(columns)} FROM ${from} WHERE NOT ${flag}`;
  const write = { select, columnCount: columns.length };
  return tableOfParts(
    columns,
    await writePositionalJoin(session, table, 'outlier_scores', write, onProgress),
  );
}

async function stage(
  session: Session,
  chunks: AsyncIterable<ScoreChunk> | Iterable<ScoreChunk>,
  explains: boolean,
): Promise<void> {
  const appender = await session.connection.createAppender('outlier_scores');
  const buffer = DuckDBDataChunk.create(TYPES);
  try {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.flags.length; start += DUCKDB_CHUNK_ROWS) {
        const end = Math.min(start + DUCKDB_CHUNK_ROWS, chunk.flags.length);
        const { flags, scores, clusters, isCore } = chunk;
        buffer.reset();
        buffer.rowCount = end - start;
        writeVector(buffer, 0, flags.subarray(start, end));
        writeVector(buffer, 1, scores.subarray(start, end));
        buffer.setColumnValues(
          2,
          Array.from({ length: end - start }, (_none, row) =>
            explains && flags[start + row] === 1 ? outlierColumnsJson(chunk, start + row) : null,
          ),
        );
        writeVector(buffer, 3, clusters?.subarray(start, end) ?? new Int32Array(end - start));
        writeVector(buffer, 4, isCore?.subarray(start, end) ?? new Uint8Array(end - start));
        appender.appendDataChunk(buffer);
      }
    }
  } finally {
    appender.closeSync();
  }
}

const outlierColumnsJson = (chunk: ScoreChunk, row: number): string =>
  JSON.stringify(chunk.outlierColumns(row).map((column) => column + 1));
