import type { Column } from '#contract';
import { fieldsIn, type Range, type RangeFile, type Source, type Table } from './table.js';

export const namesOf = (columns: readonly { name: string }[]): string[] => columns.map(({ name }) => name);

/** Each column from the one with its own name. */
export const asTheyAre = (names: readonly string[]): Source[] => names.map((name) => [name, name]);

/** The range's files that hold these columns, under the columns' new names. */
export function selectFiles<File extends RangeFile>(range: Range<File>, sources: readonly Source[]): File[] {
  const wanted = sources.map(([, from]) => from);
  return range.files.flatMap((file) => {
    const held = new Map(fieldsIn(file, wanted));
    const fields = sources.flatMap(([column, from]): Source[] => {
      const field = held.get(from);
      return field === undefined ? [] : [[column, field]];
    });
    return fields.length > 0 ? [{ ...file, fields }] : [];
  });
}

/**
 * The same rows with other columns, and no data moved. The `kept` ones are the table's own. The others are those of
 * `added`, whose ranges have as many rows as the table's.
 */
export function changeColumns<File extends RangeFile, R extends Range<File>>(
  table: { ranges: readonly (R & Range<File>)[] },
  columns: Column[],
  kept: readonly Source[],
  added?: Table<File>,
): { columns: Column[]; ranges: R[] } {
  const lengths = (ranges: readonly Range[]): string => ranges.map((range) => range.rowCount).join();
  if (added && lengths(added.ranges) !== lengths(table.ranges))
    throw new Error(
      `Columns for ${lengths(added.ranges)} rows do not fit ranges of ${lengths(table.ranges)}.`,
    );
  const own = asTheyAre(namesOf(added?.columns ?? []));
  const ranges = table.ranges.map((range, at) => {
    const files = [...selectFiles(range, kept), ...(added ? selectFiles(added.ranges[at], own) : [])];
    // A range is recorded through its files, so it keeps one even if all its columns are missing.
    return { ...range, files: files.length > 0 ? files : range.files.slice(0, 1).map(withoutFields) };
  });
  return { columns, ranges };
}

const withoutFields = <File extends RangeFile>(file: File): File => ({ ...file, fields: [] });
