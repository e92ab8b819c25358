import { foldCase } from '#contract';
import { columnsIn, type Condition, fieldsIn, mayMatch, sliceRanges, withStarts } from '#manifest';
import type { LocalRange } from './local-table.js';
import { describeFooter } from './parquet/describe.js';
import { readFooter, rowGroupsOf } from './parquet/footer.js';

// Each piece is planned separately, so a filter that leaves more than this skips nothing.
const MAX_PIECES = 64;

interface Piece {
  rowCount: number;
  isSkipped: boolean;
}

/**
 * The same rows as several ranges. DuckDB joins a range's files on one thread, and filters them only afterwards. It can
 * aggregate these pieces in parallel, and the row groups that the condition rules out are skipped.
 */
export function splitRange(range: LocalRange, where: Condition, threads: number): LocalRange[] {
  if (range.isSkipped || range.files.length < 2 || range.files.some((file) => file.offset !== undefined))
    return [range];
  const footers = range.files.map(({ path }) => readFooter(path));
  const sizes = rowGroupsOf(footers[0]);
  const isAligned = footers.map((footer) => rowGroupsOf(footer).join() === sizes.join());
  const filtered = range.files.map(
    (file) => new Set(fieldsIn(file, columnsIn(where)).map(([, field]) => foldCase(field))),
  );
  const groups = sizes.map((rowCount, group) => {
    const files = range.files.map(({ fields }, at) => {
      const { columns, rowGroups, metadata } = footers[at];
      const tested = columns.filter(({ name }) => filtered[at].has(foldCase(name)));
      const stats = isAligned[at]
        ? describeFooter({ metadata, columns: tested, rowGroups: [rowGroups[group]] })
        : undefined;
      return { fields, stats };
    });
    return { rowCount, isSkipped: !mayMatch({ rowCount, files }, where) };
  });
  let pieces = piecesOf(groups, threads);
  if (pieces.length > MAX_PIECES)
    pieces = piecesOf(
      sizes.map((rowCount) => ({ rowCount, isSkipped: false })),
      threads,
    );
  if (pieces.length === 0) return [range];
  return withStarts(pieces).map(([{ rowCount, isSkipped }, start]) => ({
    ...sliceRanges([range], start, rowCount)[0],
    isSkipped,
  }));
}

function piecesOf(groups: readonly Piece[], threads: number): Piece[] {
  const share = groups.reduce((sum, group) => sum + (group.isSkipped ? 0 : group.rowCount), 0) / threads;
  const pieces: Piece[] = [];
  for (const group of groups) {
    const last = pieces.at(-1);
    if (last?.isSkipped === group.isSkipped && (last.isSkipped || last.rowCount < share))
      last.rowCount += group.rowCount;
    else pieces.push({ ...group });
  }
  return pieces;
}
