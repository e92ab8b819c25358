import type { Column } from '#contract';
import { changeColumns, filesOf, type Range, type RangeFile, type Source, type Table } from '#manifest';
import { identifier } from '../sql/quoting.js';

/** A Parquet file that has just been written. */
export interface LocalPart {
  path: string;
  rowCount: number;
}

export interface LocalFile extends RangeFile {
  path: string;
}

export interface LocalRange extends Range<LocalFile> {
  /** None of its rows is wanted, so a scan leaves it out. Its rows still count, and have their positions. */
  isSkipped?: boolean;
  /** The row groups of its largest file. A file that is written beside it gets the same. */
  rowGroups?: number[];
}

/** A table whose files are on this machine's disk. */
export interface LocalTable extends Table<LocalFile> {
  ranges: LocalRange[];
  /** The columns whose files were not fetched. A query fails if it reads one. */
  unread?: string[];
  /** Set if it has the rows of a job's input, and may share its files: the columns that are still the input's. */
  origins?: Source[];
  /** Only for a table on a Spark cluster: the view of its rows, which are unordered, with their `POSITION`. */
  view?: string;
}

/**
 * The hidden column of row numbers, from 1. No user's column can have this name, since it contains a control character.
 */
export const POSITION = '\x01position';

export const tableOfParts = (columns: Column[], parts: readonly LocalPart[] = []): LocalTable => ({
  columns,
  ranges: parts.map(({ path, rowCount }) => ({ rowCount, files: [{ path }] })),
});

export const pathsOf = (table: Pick<LocalTable, 'ranges'>): string[] => [
  ...new Set(filesOf(table).map((file) => file.path)),
];

export const columnList = (columns: readonly Column[]): string =>
  columns.map(({ name }) => identifier(name)).join(', ');

/** As `changeColumns`, with what is known of the kept columns carried over. */
export function withChangedColumns(
  table: LocalTable,
  columns: Column[],
  kept: readonly Source[],
  added?: LocalTable,
): LocalTable {
  const [unread, origins] = [new Set(table.unread), new Map(table.origins)];
  return {
    ...changeColumns<LocalFile, LocalRange>(table, columns, kept, added),
    unread: kept.filter(([, from]) => unread.has(from)).map(([column]) => column),
    origins:
      table.origins &&
      kept.flatMap(([column, from]): Source[] => {
        const origin = origins.get(from);
        return origin === undefined ? [] : [[column, origin]];
      }),
  };
}
