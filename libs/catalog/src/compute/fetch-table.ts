import { createHash } from 'node:crypto';
import type { LocalRange, LocalTable, StitchedFile } from '#compute';
import {
  ALWAYS,
  asTheyAre,
  bytesOf,
  type Condition,
  filesOf,
  largestOf,
  namesOf,
  type Need,
  planRead,
  type RangeRead,
  type StoredFile,
  type StoredRange,
  type StoredTable,
} from '#manifest';
import { MEBIBYTE } from '#platform';

export interface TableNeed extends Need {
  /** The task may return a table that shares this one's files. */
  shares?: boolean;
  /** The task reads a few rows, or a column at a time, so a stitched copy would not pay. */
  readsPiecemeal?: boolean;
}

/** Where local files come from. They last as long as it does. */
export interface LocalFiles {
  /** The most bytes of stitched copies that one table may have. */
  readonly stitchBudget: number;
  fetch(keys: readonly string[]): Promise<string[]>;
  /** The cached copy of this name, or else a new one of these files. */
  stitched(name: string, files: () => Promise<StitchedFile[]>): Promise<string>;
  split(ranges: LocalRange[], where: Condition): Promise<LocalRange[]>;
}

// Below this, a join on one thread takes no longer than the copy.
const MIN_STITCHED_BYTES = 4 * MEBIBYTE;

export const isCostlyToJoin = (ranges: readonly Pick<StoredRange, 'files'>[]): boolean =>
  ranges.some(({ files }) => files.length > 1) && bytesOf(filesOf({ ranges })) >= MIN_STITCHED_BYTES;

/**
 * Fetches the files that a task needs. DuckDB joins files side by side on one thread. So for a task that aggregates, a
 * large table's ranges are split. For one that keeps the rows' order, their needed columns are stitched into one file.
 */
export async function fetchTable(
  local: LocalFiles,
  table: StoredTable,
  need: TableNeed,
): Promise<LocalTable> {
  const { reads, unread } = planRead(table, need);
  // One joined range, however small, would put the whole scan on one thread.
  const isLarge = isCostlyToJoin(reads.filter((read) => !read.isSkipped));
  let budget = isLarge && !need.readsPiecemeal && !need.aggregates ? local.stitchBudget : 0;
  const stitched = new Set(reads.filter((read) => canStitch(read) && (budget -= bytesOf(read.files)) >= 0));
  const plainFiles = (read: RangeRead): StoredFile[] => [
    ...(stitched.has(read) ? [] : read.files),
    ...read.previewFiles,
  ];
  const localFile = await fetchFiles(local, reads.flatMap(plainFiles));
  const ranges: LocalRange[] = [];
  for (const read of reads) {
    const files = [
      ...(stitched.has(read) ? [await stitch(local, read.files)] : []),
      ...plainFiles(read).map(localFile),
    ];
    ranges.push({
      rowCount: read.range.rowCount,
      files,
      isSkipped: read.isSkipped,
      rowGroups: need.shares ? rowGroupsOf(read.range) : undefined,
    });
  }
  const { columns } = table;
  if (isLarge && need.aggregates)
    return { columns, ranges: await local.split(ranges, need.where ?? ALWAYS), unread };
  return { columns, ranges, unread, origins: need.shares ? asTheyAre(namesOf(columns)) : undefined };
}

/** The row groups of a range's largest file, if the range is all of that. */
export function rowGroupsOf({ files }: StoredRange): number[] | undefined {
  const largest = largestOf(files);
  return largest.offset === undefined ? largest.stats?.rowGroups : undefined;
}

function canStitch({ files, isSkipped }: RangeRead): boolean {
  const layouts = new Set(
    files.map(({ offset, stats }) => (offset === undefined ? stats?.rowGroups.join() : undefined)),
  );
  return !isSkipped && files.length > 1 && layouts.size === 1 && !layouts.has(undefined);
}

type LocalFile = LocalRange['files'][number];

async function fetchFiles(
  local: LocalFiles,
  files: readonly StoredFile[],
): Promise<(file: StoredFile) => LocalFile> {
  const keys = [...new Set(files.map((file) => file.objectKey))];
  const paths = new Map((await local.fetch(keys)).map((path, at) => [keys[at], path]));
  return ({ objectKey, offset, fields }) => ({ path: paths.get(objectKey) as string, offset, fields });
}

async function stitch(local: LocalFiles, files: readonly StoredFile[]): Promise<LocalFile> {
  const name = createHash('sha256')
    .update(JSON.stringify(files.map(({ objectKey, fields }) => [objectKey, fields])))
    .digest('hex');
  const path = await local.stitched(name, async () => files.map(await fetchFiles(local, files)));
  return { path, fields: asTheyAre(files.flatMap(({ fields = [] }) => fields.map(([column]) => column))) };
}
