import { isDecimal } from '#contract';
import { asTheyAre, namesOf, selectFiles } from './columns.js';
import { ALWAYS, type Condition, mayMatch } from './conditions.js';
import {
  fieldsIn,
  type StoredFile,
  type StoredRange,
  type StoredTable,
  statsOfColumn,
  withStarts,
} from './table.js';

/** How many of a table's first rows a job's result shows. */
export const PREVIEW_ROWS = 1000;

/** What a task reads of a table. By default, all of it. */
export interface Need {
  columns?: string[];
  /** Ranges with no such row are left out, so the task must apply a filter that implies it. */
  where?: Condition;
  /** The same for ranges outside these positions. */
  rows?: { from: number; to: number };
  /** It sums the rows up, so the order in which they are read does not matter. */
  aggregates?: boolean;
  /** It also shows these columns of so many first rows. */
  preview?: { columns: string[]; rowCount: number };
}

export const UNREAD_MESSAGE = 'A column was read whose files were not fetched.';

/** Whether a task failed because it read a column that its need left out. */
export const isUnreadError = (error: unknown): boolean =>
  String((error as Error | undefined)?.message).includes(UNREAD_MESSAGE);

export interface RangeRead {
  range: StoredRange;
  /** Its rows are not read. It may still have files, for their types. */
  isSkipped: boolean;
  /** The files of the needed columns. */
  files: StoredFile[];
  /** The files of the columns that only the preview shows. */
  previewFiles: StoredFile[];
}

/** The files to fetch for each range, and the columns that cannot be read from them. */
export function planRead(table: StoredTable, need: Need): { reads: RangeRead[]; unread: string[] } {
  const all = namesOf(table.columns);
  const [isNeeded, isShown] = [new Set(need.columns ?? all), new Set(need.preview?.columns)];
  const needed = all.filter((name) => isNeeded.has(name));
  const unread = all.filter((name) => !isNeeded.has(name));
  const shown = unread.filter((name) => isShown.has(name));
  const newDecimalsIn = decimalTypeFinder(table);
  const { from, to } = need.rows ?? { from: 0, to: Infinity };
  const reads = withStarts(table.ranges).map(([range, start]) => {
    const isOutside = start >= to || start + range.rowCount <= from;
    const isSkipped = range.rowCount > 0 && (isOutside || !mayMatch(range, need.where ?? ALWAYS));
    const [typed, shownTyped] = [needed, shown].map((names) => newDecimalsIn(range, names));
    const isPreviewed = start < (need.preview?.rowCount ?? 0);
    return {
      range,
      isSkipped,
      files: filesFor(range, isSkipped ? typed : needed),
      previewFiles: selectFiles(range, asTheyAre(isPreviewed ? shown : shownTyped)),
    };
  });
  return { reads, unread };
}

function filesFor(range: StoredRange, columns: readonly string[]): StoredFile[] {
  return range.files.flatMap((file) => {
    const fields = fieldsIn(file, columns);
    return fields.length === 0 ? [] : [{ ...file, fields: file.fields && fields }];
  });
}

/**
 * A DECIMAL is read with the largest scale of any range, and that must not depend on which rows are asked for. So one
 * file of each of its types is always fetched. The function returns the columns whose type in a range is new.
 */
function decimalTypeFinder({ columns }: StoredTable): (range: StoredRange, names: string[]) => string[] {
  const decimals = columns.filter(isDecimal);
  const seen = new Map(decimals.map(({ name }) => [name, new Set<string>()]));
  return (range, names) =>
    names.filter((name) => {
      const signatures = seen.get(name);
      const stats = signatures && statsOfColumn(range, name);
      if (!signatures || stats === null || (stats && signatures.has(stats.signature))) return false;
      if (stats) signatures.add(stats.signature);
      return true;
    });
}
