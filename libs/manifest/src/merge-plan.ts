import { foldCase, isDecimal } from '#contract';
import { asTheyAre, namesOf } from './columns.js';
import type { FieldStats } from './file-stats.js';
import {
  bytesOf,
  filesOf,
  largestOf,
  type StoredFile,
  type StoredRange,
  type StoredTable,
  statsOfField,
} from './table.js';

const MEBIBYTE = 2 ** 20;
/** A range is small if it is under both. */
const SMALL = { bytes: 16 * MEBIBYTE, rows: 1_000_000 };
/** One merge reads at most this much. */
const MAX_MERGED = { bytes: 64 * MEBIBYTE, rows: 4_000_000, ranges: 500 };
/** So many small ranges in a row are merged even while appends go on. */
const MIN_BUSY_RUN = 8;
// Rewriting less than this costs no more than starting the task does.
const TRIVIAL_BYTES = 2 * MEBIBYTE;
export const MAX_FILES_PER_RANGE = 8;

/** The ranges from `start` up to `end` become one. All their files are replaced by one, except for `kept`. */
export interface Merge {
  start: number;
  end: number;
  kept?: StoredFile;
}

export interface MergeState {
  /** Whether nothing has been appended for a while. */
  isIdle: boolean;
  /** The keys of the files that another table uses too. Merging those frees nothing. */
  shared: ReadonlySet<string>;
}

/** The next merge that is worth its cost. Each leaves fewer files, so that merging ends. */
export function planMerge(ranges: readonly StoredRange[], { isIdle, shared }: MergeState): Merge | undefined {
  for (const { start, end, starts } of smallRuns(ranges)) {
    const filesFrom = (at: number): StoredFile[] => filesOf({ ranges: ranges.slice(at, end) });
    // A first range that outweighs all after it is left out, so that a row is rewritten only a few times.
    const isLight = (at: number): boolean =>
      bytesOf(filesFrom(at)) <= Math.max(TRIVIAL_BYTES, 2 * bytesOf(filesFrom(at + 1)));
    const isOwn = (at: number): boolean => !filesFrom(at).some((file) => shared.has(file.objectKey));
    const possible = starts.filter((at) => at < end - 1);
    const chosen =
      end - start >= MIN_BUSY_RUN
        ? (possible.find(isLight) ?? possible.at(-1))
        : possible.find((at) => isIdle && isOwn(at));
    if (chosen !== undefined) return { start: chosen, end };
  }
  const start = ranges.findIndex(({ rowCount, files }) => rowCount > 0 && files.length > MAX_FILES_PER_RANGE);
  if (start === -1) return undefined;
  return { start, end: start + 1, kept: largestOf(ranges[start].files) };
}

/** Small ranges in a row that can become one. A merge may begin at any of `starts`. */
interface Run extends Merge {
  starts: number[];
  bytes: number;
  rows: number;
  types: Types;
}

function smallRuns(ranges: readonly StoredRange[]): Run[] {
  const runs: Run[] = [];
  for (const [at, range] of ranges.entries()) {
    const [bytes, rows, types] = [bytesOf(range.files), range.rowCount, typesOf(range)];
    if (!types || bytes >= SMALL.bytes || rows >= SMALL.rows) continue;
    const run = runs.at(-1);
    const fits =
      run?.end === at &&
      run.end - run.start < MAX_MERGED.ranges &&
      run.bytes + bytes <= MAX_MERGED.bytes &&
      run.rows + rows <= MAX_MERGED.rows &&
      covers(run.types, types);
    if (fits) {
      Object.assign(run, { end: at + 1, bytes: run.bytes + bytes, rows: run.rows + rows });
      if (covers(types, run.types)) run.starts.push(at);
    } else if (types.size > 0) runs.push({ start: at, end: at + 1, starts: [at], bytes, rows, types });
  }
  return runs;
}

type Types = Map<string, FieldStats>;

/** The stored type of each column that the range holds. Undefined if a file has not been described. */
function typesOf({ files }: StoredRange): Types | undefined {
  const types: Types = new Map();
  for (const { fields, stats } of files) {
    if (!stats) return undefined;
    for (const [column, field] of fields ?? asTheyAre(namesOf(stats.fields))) {
      const found = statsOfField(stats, field);
      if (found) types.set(foldCase(column), found);
    }
  }
  return types;
}

/**
 * Whether a later range has only columns of this one, in the same types. An earlier version reads the first rows of a
 * merged file, so that file may hold no type that the version did not have.
 */
const covers = (types: Types, later: Types): boolean =>
  [...later].every(([name, { signature }]) => types.get(name)?.signature === signature);

/** Splits a table's ranges wherever a DECIMAL may change its scale. */
export function splitByDecimalType({ columns, ranges }: StoredTable): StoredRange[][] {
  const names = namesOf(columns.filter(isDecimal));
  const runs: { key: string | undefined; ranges: StoredRange[] }[] = [];
  for (const range of ranges) {
    const types = names.length > 0 ? typesOf(range) : new Map<string, FieldStats>();
    const key = types && names.map((name) => types.get(foldCase(name))?.signature).join();
    const run = runs.at(-1);
    if (key !== undefined && run?.key === key) run.ranges.push(range);
    else runs.push({ key, ranges: [range] });
  }
  return runs.map((run) => run.ranges);
}
