import { rm } from 'node:fs/promises';
import type { Column } from '#contract';
import { asTheyAre, namesOf, rowCountOf, type Source, withStarts } from '#manifest';
import type { Progress } from '../progress.js';
import { type LocalPart, type LocalTable, pathsOf, tableOfParts, withChangedColumns } from './local-table.js';
import { readFooter, rowGroupsOf } from './parquet/footer.js';
import { stitchFiles } from './parquet/stitch.js';
import type { PartWriter } from './part-writer.js';
import { scan } from './scan.js';
import { rowsPerGroup, writePart, writeWidePart } from './write-part.js';

// A narrow table's row groups can be too long for many columns beside it.
const MAX_GROUP_CELLS = 4_000_000;

/** A table's next columns. Those that are not `kept` are in `select`, which gives a row for each of the table's. */
export interface ColumnChange {
  columns: Column[];
  kept: Source[];
  select: (written: Column[]) => string;
}

/** The table with other columns. Only the new ones are written. */
export async function writeColumns(
  session: PartWriter,
  table: LocalTable,
  { columns, kept, select }: ColumnChange,
  onProgress?: Progress,
): Promise<LocalTable> {
  const isKept = new Set(kept.map(([name]) => name));
  const written = columns.filter(({ name }) => !isKept.has(name));
  if (written.length === 0) return withChangedColumns(table, columns, kept);
  const groupRows = matchingGroupRows(rowGroupsIn(table, written.length).at(0));
  const part = await writeWidePart(session, select(written), written.length, onProgress, groupRows);
  return withChangedColumns(
    table,
    columns,
    kept,
    await fitToRanges(session, table, tableOfParts(written, [part])),
  );
}

/** The table with the columns of another, which has just been written with the same rows. */
export async function putBeside(
  session: PartWriter,
  table: LocalTable,
  added: LocalTable,
): Promise<LocalTable> {
  const kept = asTheyAre(namesOf(table.columns));
  return withChangedColumns(
    table,
    [...table.columns, ...added.columns],
    kept,
    await fitToRanges(session, table, added),
  );
}

/** The columns that stay as they are, when these are added or replaced. */
export function keptBeside(table: LocalTable, written: readonly { name: string }[]): Source[] {
  const names = new Set(written.map(({ name }) => name.toLowerCase()));
  return asTheyAre(namesOf(table.columns).filter((name) => !names.has(name.toLowerCase())));
}

/** DuckDB keeps the row groups that it reads if they are within 2,048 rows of the size that it is asked for. */
function matchingGroupRows(rowGroups: readonly number[] = []): number | undefined {
  const full = rowGroups.slice(0, -1);
  if (full.length === 0) return undefined;
  const sorted = full.toSorted((one, other) => one - other);
  return Math.ceil((sorted[0] + sorted[sorted.length - 1]) / 2);
}

/** For each range, the row groups that so many new columns should have, if it matters. */
function rowGroupsIn({ ranges, origins }: LocalTable, columnCount: number): (number[] | undefined)[] {
  return ranges.map(({ rowGroups, files }) => {
    // The stats of a file that an earlier release wrote are not recorded yet.
    const isInFooter = origins !== undefined && files.length === 1 && files[0].offset === undefined;
    const groups = rowGroups ?? (isInFooter ? rowGroupsOf(readFooter(files[0].path)) : undefined);
    return groups?.every((rows) => rows * columnCount <= MAX_GROUP_CELLS) ? groups : undefined;
  });
}

/** Cuts new files into one for each of the table's ranges, with that range's row groups, so that they can be stitched. */
export async function fitToRanges(
  session: PartWriter,
  table: LocalTable,
  source: LocalTable,
): Promise<LocalTable> {
  const [{ ranges }, { columns }, paths] = [table, source, pathsOf(source)];
  if (rowCountOf(source) !== rowCountOf(table))
    throw new Error(`${rowCountOf(source)} rows of new columns do not fit a table of ${rowCountOf(table)}.`);
  const wanted = rowGroupsIn(table, columns.length);
  const isAligned = (): boolean =>
    !wanted[0] || wanted[0].join() === rowGroupsOf(readFooter(paths[0])).join();
  if (ranges.length === 1 && paths.length === 1 && isAligned()) return source;
  const cut = (from: number, rowCount: number, groupRows?: number): Promise<LocalPart> =>
    writePart(
      session,
      `FROM ${scan(source, { from, to: from + rowCount, asStored: true })}`,
      columns.length,
      undefined,
      groupRows,
    );
  const parts: LocalPart[] = [];
  for (const [at, [{ rowCount }, start]] of withStarts(ranges).entries()) {
    const groups = [];
    for (const [group, offset] of withStarts((wanted[at] ?? []).map((rows) => ({ rowCount: rows }))))
      groups.push(await cut(start + offset, group.rowCount, group.rowCount + rowsPerGroup(session, 1)));
    parts.push(groups.length > 0 ? await concatenate(session, groups) : await cut(start, rowCount));
  }
  await Promise.all(paths.map((path) => rm(path)));
  return tableOfParts(columns, parts);
}

async function concatenate(session: PartWriter, parts: readonly LocalPart[]): Promise<LocalPart> {
  if (parts.length === 1) return parts[0];
  const path = session.newPath('parquet');
  await stitchFiles(
    parts.map((part) => [part]),
    path,
  );
  await Promise.all(parts.map((part) => rm(part.path)));
  return { path, rowCount: rowCountOf({ ranges: parts }) };
}
