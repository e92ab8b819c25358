import { foldCase } from '#contract';
import { type FileColumn, readFileColumns } from './parquet/footer.js';
import type { LocalFile } from './local-table.js';

// One task builds many queries on the same files, and a path's content never changes.
const cache = new Map<string, Map<string, FileColumn>>();
const MAX_CACHED_COLUMNS = 100_000;
let cachedColumns = 0;

/** A file's fields, by their names in lower case. */
export function columnsOfFile(path: string): ReadonlyMap<string, FileColumn> {
  let columns = cache.get(path);
  if (columns) return columns;
  columns = new Map(readFileColumns(path).map((column) => [foldCase(column.name), column]));
  if ((cachedColumns += columns.size) > MAX_CACHED_COLUMNS) {
    cache.clear();
    cachedColumns = columns.size;
  }
  cache.set(path, columns);
  return columns;
}

/** A file, and its field for each of the columns that are read from it. */
export interface OpenFile {
  file: LocalFile;
  fields: Map<string, FileColumn>;
}

/** The files that hold any of these columns. */
export function openFiles(files: readonly LocalFile[], names: readonly string[]): OpenFile[] {
  return files.flatMap((file) => {
    const mapped = file.fields && new Map(file.fields.map(([name, field]) => [foldCase(name), field]));
    const fields = new Map<string, FileColumn>();
    for (const name of names) {
      const wanted = mapped ? mapped.get(foldCase(name)) : name;
      const field = wanted === undefined ? undefined : columnsOfFile(file.path).get(foldCase(wanted));
      if (field) fields.set(name, field);
    }
    return fields.size > 0 ? [{ file, fields }] : [];
  });
}
