import { rm } from 'node:fs/promises';
import type { Progress } from '../progress.js';
import { identifier, literal } from '../sql/quoting.js';
import type { LocalPart } from './local-table.js';
import type { PartWriter } from './part-writer.js';
import { wouldLoseOrder } from './query-plan.js';
import { withRaisedMemoryLimit } from './wide-writes.js';

/** The select list and the FROM clause of a query. `from` must give the same rows in the same order each time. */
export interface Projection {
  values: string[];
  from: string;
}

// Each thread buffers a whole row group, so the group's size bounds the memory of a write. To keep rows in order,
// DuckDB buffers at most a quarter of its memory. Unless several groups fit in that, all threads but one wait.
const CELLS_PER_ROW_GROUP = 1_000_000;
const MAX_ROWS_PER_GROUP = 122_880;
const MIN_ROWS_PER_GROUP = 2048;
const BYTES_PER_THREAD_FOR_FULL_GROUPS = 2 ** 30;

/** Each expression of a query needs a buffer, so wider tables are processed in several passes. */
export const COLUMNS_PER_PASS = 500;

export function rowsPerGroup({ options }: PartWriter, columnCount: number): number {
  const scale = Math.min(1, options.memoryBytes / options.threads / BYTES_PER_THREAD_FOR_FULL_GROUPS);
  const affordableRows = Math.floor(scale * Math.min(MAX_ROWS_PER_GROUP, CELLS_PER_ROW_GROUP / columnCount));
  return Math.max(MIN_ROWS_PER_GROUP, affordableRows);
}

export async function writePart(
  session: PartWriter,
  select: string,
  columnCount: number,
  onProgress?: Progress,
  groupRows: number = rowsPerGroup(session, columnCount),
): Promise<LocalPart> {
  const path = session.newPath('parquet');
  // The writer reserves a whole dictionary for each column of text.
  const dictionary = columnCount > COLUMNS_PER_PASS ? ', STRING_DICTIONARY_PAGE_SIZE_LIMIT 16384' : '';
  const copyOf = (rows: string): string =>
    `COPY (${rows}) TO ${literal(path)} (FORMAT parquet, ROW_GROUP_SIZE ${groupRows}${dictionary})`;
  const copy = async (writer: PartWriter, rows: string): Promise<LocalPart> => {
    const [[rowCount]] = await writer.rows<[bigint]>(copyOf(rows), onProgress);
    return { path, rowCount: Number(rowCount) };
  };
  if (!(await wouldLoseOrder(session, copyOf(select)))) return copy(session, select);
  const staged = identifier(path);
  await session.rows(`CREATE TABLE ${staged} AS ${select}`, onProgress);
  const unbound = session.withoutBindings();
  const part = await copy(unbound, `FROM ${staged}`);
  await unbound.run(`DROP TABLE ${staged}`);
  return part;
}

/** As `writePart`, for a session that does nothing else meanwhile and has no parameters. It keeps more threads busy. */
export function writeWidePart(
  session: PartWriter,
  select: string,
  columnCount: number,
  onProgress?: Progress,
  groupRows?: number,
): Promise<LocalPart> {
  return withRaisedMemoryLimit(session, select, columnCount, () =>
    writePart(session, select, columnCount, onProgress, groupRows),
  );
}

/** As `writePart`, in bounded memory however many values are computed. */
export async function writeProjection(
  session: PartWriter,
  { values, from }: Projection,
  onProgress: Progress,
): Promise<LocalPart> {
  const select = (some: readonly string[]): string => `SELECT ${some.join(', ')} FROM ${from}`;
  if (values.length <= COLUMNS_PER_PASS)
    return writeWidePart(session, select(values), values.length, onProgress);
  const paths: string[] = [];
  for (let start = 0; start < values.length; start += COLUMNS_PER_PASS) {
    paths.push(
      (await writePart(session, select(values.slice(start, start + COLUMNS_PER_PASS)), values.length)).path,
    );
    onProgress(start / values.length);
  }
  const slices = paths.map((path) => `read_parquet(${literal(path)}, hive_partitioning = false)`);
  const part = await writePart(session, `SELECT * FROM ${slices.join(' POSITIONAL JOIN ')}`, values.length);
  await Promise.all(paths.map((path) => rm(path)));
  return part;
}
