import { isDeepStrictEqual } from 'node:util';
import { identifier, literals } from '../sql/quoting.js';
import { columnsOfFile, type OpenFile } from './file-columns.js';
import type { FileColumn } from './parquet/footer.js';
import type { ValueReader } from './read-type.js';

/** The wanted rows of one range, counted from its start. */
export interface RangeScan {
  /** The position of its first row in the table. */
  start: number;
  rowCount: number;
  files: OpenFile[];
  from: number;
  to: number;
  only?: number[];
}

// DuckDB's virtual columns. A field with such a name would hide them.
const [ROW_NUMBER, FILE_INDEX] = ['file_row_number', 'file_index'];
const hidesVirtualColumns = ({ file }: OpenFile): boolean =>
  [ROW_NUMBER, FILE_INDEX].some((name) => columnsOfFile(file.path).has(name));

const isWhole = ({ rowCount, from, to, only }: RangeScan, { file }: OpenFile): boolean =>
  file.offset === undefined && to - from === rowCount && !only;

const isOneWholeFile = (range: RangeScan): boolean =>
  range.files.length === 1 && isWhole(range, range.files[0]) && !hidesVirtualColumns(range.files[0]);

const NO_COLUMN = `true AS ${identifier('\x01none')}`;

const fieldsOfRuns = new WeakMap<readonly RangeScan[], Map<string, FileColumn>>();

/** Whether one call of `read_parquet` can read this range after those. DuckDB would round values whose types differ. */
export function joinsRun(run: readonly RangeScan[], range: RangeScan): boolean {
  const last = run[run.length - 1];
  if (!isOneWholeFile(last) || !isOneWholeFile(range)) return false;
  const [{ file, fields }] = range.files;
  if (!isDeepStrictEqual(file.fields, last.files[0].file.fields)) return false;
  const known = fieldsOfRuns.get(run) ?? new Map(last.files[0].fields);
  for (const [name, { signature }] of fields)
    if ((known.get(name)?.signature ?? signature) !== signature) return false;
  for (const [name, field] of fields) known.set(name, field);
  fieldsOfRuns.set(run, known);
  return true;
}

/** A file, or a run of them, in a FROM clause. */
interface FileSource {
  from: string;
  /** Each column that it holds. */
  values: Map<string, { field: FileColumn; sql: string }>;
  position: string;
}

/** The SELECT for one range, or for a run of ranges that `joinsRun` has accepted. */
export function runSql(
  run: readonly RangeScan[],
  readers: ReadonlyMap<string, ValueReader>,
  positionAs: string | undefined,
): string {
  const [range] = run;
  const sources =
    run.length > 1
      ? [sourceOfRun(run)]
      : range.files
          // DuckDB may hold all but the first in memory.
          .toSorted((one, other) => other.fields.size - one.fields.size)
          .map((file, at) => sourceOfFile(range, file, `f${at}`));
  if (sources.length === 0) sources.push(sourceWithoutFiles(range));
  const held = new Map(sources.flatMap(({ values }) => [...values]));
  const values = [...readers].flatMap(([name, read]) => {
    const value = read(held.get(name));
    return value === undefined ? [] : `${value} AS ${identifier(name)}`;
  });
  if (positionAs)
    values.push(`${range.rowCount > 0 ? sources[0].position : 'CAST(NULL AS BIGINT)'} AS ${positionAs}`);
  // Steps are checked on a table with no rows, also for Spark, which cannot run a table function of DuckDB's.
  const rows =
    range.rowCount > 0 ? `FROM ${sources.map(({ from }) => from).join(' POSITIONAL JOIN ')}` : 'WHERE false';
  return `SELECT ${values.join(', ') || NO_COLUMN} ${rows}`;
}

function sourceOfRun(run: readonly RangeScan[]): FileSource {
  const files = run.map((range) => range.files[0]);
  const fields = new Map(files.flatMap((file) => [...file.fields]));
  const paths = literals(files.map(({ file }) => file.path));
  const starts = `CAST([${run.map(({ start }) => start).join(', ')}] AS BIGINT[])`;
  return {
    from: `read_parquet(${paths}, union_by_name = true, hive_partitioning = false) f`,
    values: valuesOf(fields, ({ name }) => `f.${identifier(name)}`),
    position: `${starts}[CAST(f.${FILE_INDEX} AS BIGINT) + 1] + f.${ROW_NUMBER}`,
  };
}

function sourceOfFile(range: RangeScan, open: OpenFile, alias: string): FileSource {
  const { file, fields } = open;
  const offset = file.offset ?? 0;
  const isRenamed = hidesVirtualColumns(open);
  const nameOf = ({ name, index }: FileColumn): string => (isRenamed ? `c${index}` : identifier(name));
  const renames = isRenamed ? `(${[...columnsOfFile(file.path).values()].map(nameOf).join(', ')})` : '';
  const whole = `read_parquet(${literals([file.path])}, hive_partitioning = false) ${alias}${renames}`;
  const rows = range.only
    ? `IN (${range.only.map((row) => offset + row).join(', ')})`
    : `BETWEEN ${offset + range.from} AND ${offset + range.to - 1}`;
  const names = [...new Set([...fields.values()].map(nameOf)), ROW_NUMBER];
  return {
    from: isWhole(range, open)
      ? whole
      : `(SELECT ${names.join(', ')} FROM ${whole} WHERE ${ROW_NUMBER} ${rows}) ${alias}`,
    values: valuesOf(fields, (field) => `${alias}.${nameOf(field)}`),
    position: `${alias}.${ROW_NUMBER} + ${range.start - offset}`,
  };
}

function sourceWithoutFiles({ start, from, to, only }: RangeScan): FileSource {
  const rows = only
    ? `unnest([${only.toSorted((one, other) => one - other).join(', ')}])`
    : `range(${from}, ${to})`;
  return { from: `${rows} f(i)`, values: new Map(), position: `CAST(f.i AS BIGINT) + ${start}` };
}

const valuesOf = (
  fields: ReadonlyMap<string, FileColumn>,
  sqlOf: (field: FileColumn) => string,
): FileSource['values'] => new Map([...fields].map(([name, field]) => [name, { field, sql: sqlOf(field) }]));
