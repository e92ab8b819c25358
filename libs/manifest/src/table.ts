import { type Column, foldCase } from '#contract';
import type { FieldStats, FileStats } from './file-stats.js';

/** A column of a table, and what it is called where it comes from: in a file, or in another table. */
export type Source = [column: string, from: string];

/** What a range takes from one Parquet file. */
export interface RangeFile {
  /** The file's row at which the range starts. Left out if the range is the whole file. */
  offset?: number;
  /** The columns that it holds. Left out if it is the range's only file, and its fields have the columns' names. */
  fields?: Source[];
  stats?: FileStats;
}

/** Consecutive rows, in files that stand side by side. A column that no file holds is missing in them. */
export interface Range<File extends RangeFile = RangeFile> {
  rowCount: number;
  files: File[];
}

export interface Table<File extends RangeFile = RangeFile> {
  columns: Column[];
  /** In row order. */
  ranges: Range<File>[];
}

/** A file in the object store. One that Spark or an earlier release wrote has no size or stats until it is described. */
export interface StoredFile extends RangeFile {
  objectKey: string;
  bytes?: number;
}

export type StoredRange = Range<StoredFile>;
export type StoredTable = Table<StoredFile>;

export const rowCountOf = ({ ranges }: { ranges: readonly { rowCount: number }[] }): number =>
  ranges.reduce((sum, range) => sum + range.rowCount, 0);

export const filesOf = <File>({ ranges }: { ranges: readonly { files: File[] }[] }): File[] =>
  ranges.flatMap((range) => range.files);

export const bytesOf = (files: readonly StoredFile[]): number =>
  files.reduce((sum, file) => sum + (file.bytes ?? 0), 0);

export const largestOf = (files: readonly StoredFile[]): StoredFile =>
  files.reduce((one, other) => (bytesOf([other]) > bytesOf([one]) ? other : one));

/** Each range with the position, from 0, of its first row. */
export function withStarts<R extends { rowCount: number }>(
  ranges: readonly R[],
): [range: R, start: number][] {
  let end = 0;
  return ranges.map((range) => [range, (end += range.rowCount) - range.rowCount]);
}

/** Up to `limit` rows from `offset` on. A table with no rows keeps its range, whose file has the columns' types. */
export function sliceRanges<File extends RangeFile>(
  ranges: readonly Range<File>[],
  offset: number,
  limit: number = Infinity,
): Range<File>[] {
  if (rowCountOf({ ranges }) === 0) return [...ranges];
  return withStarts(ranges).flatMap(([range, start]) => {
    const from = Math.max(offset - start, 0);
    const rowCount = Math.min(offset + limit - start, range.rowCount) - from;
    if (rowCount <= 0) return [];
    if (rowCount === range.rowCount) return [range];
    return [{ rowCount, files: range.files.map((file) => ({ ...file, offset: (file.offset ?? 0) + from })) }];
  });
}

export const sliceTable = <T extends Table>(table: T, offset: number, limit?: number): T => ({
  ...table,
  ranges: sliceRanges(table.ranges, offset, limit),
});

const statsByName = new WeakMap<FileStats, Map<string, FieldStats>>();

export function statsOfField(stats: FileStats, field: string): FieldStats | undefined {
  let byName = statsByName.get(stats);
  if (!byName)
    statsByName.set(stats, (byName = new Map(stats.fields.map((one) => [foldCase(one.name), one]))));
  return byName.get(foldCase(field));
}

/** Those of the columns that a file holds, with their fields. Without stats, it may lack some of them after all. */
export function fieldsIn({ fields, stats }: RangeFile, columns: readonly string[]): Source[] {
  const mapped = fields && new Map(fields);
  return columns.flatMap((column): Source[] => {
    const field = mapped ? mapped.get(column) : column;
    return field === undefined || (stats && !statsOfField(stats, field)) ? [] : [[column, field]];
  });
}

/** A column's stats in a range: null if no file holds it, and undefined if that is not known. */
export function statsOfColumn({ files }: Range, column: string): FieldStats | null | undefined {
  for (const { fields, stats } of files) {
    const field = fields ? fields.find(([name]) => name === column)?.[1] : column;
    if (field !== undefined) return stats && (statsOfField(stats, field) ?? null);
  }
  return null;
}
