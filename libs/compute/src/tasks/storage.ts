import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Condition, FileStats } from '#manifest';
import * as tables from '#tables';
import type { TaskContext } from '../task-context.js';

export const describeFiles = (paths: string[]): Promise<FileStats[]> =>
  Promise.resolve(paths.map(tables.describeFile));

/** Returns the path of one file with the columns of these, which stand side by side. */
export async function stitchFiles(files: tables.StitchedFile[], { workDir }: TaskContext): Promise<string> {
  const path = join(workDir, randomUUID());
  await tables.stitchFiles([files], path);
  return path;
}

export const splitRanges = (
  { ranges, where }: { ranges: tables.LocalRange[]; where: Condition },
  { threads }: TaskContext,
): Promise<tables.LocalRange[]> =>
  Promise.resolve(ranges.flatMap((range) => tables.splitRange(range, where, threads)));

export function mergeRanges(
  request: tables.MergeRequest,
  context: TaskContext,
): Promise<tables.LocalPart & { stats: FileStats }> {
  return context.withSession(tables.pathsOf(request), async (session) => {
    const part = await tables.mergeRanges(session, request);
    return { ...part, stats: tables.describeFile(part.path) };
  });
}

/** Returns the path of one ordinary Parquet file that holds the table, and nothing else. */
export function exportParquet(table: tables.LocalTable, context: TaskContext): Promise<string> {
  return context.withSession(tables.pathsOf(table), async (session) => {
    const { path } = await tables.writePart(session, `FROM ${tables.scan(table)}`, table.columns.length);
    return path;
  });
}

const pathsOfMatch = ({
  table,
  incoming,
}: {
  table?: tables.LocalTable;
  incoming: tables.LocalPart[];
}): string[] => [...(table ? tables.pathsOf(table) : []), ...incoming.map((part) => part.path)];

export const checkKeys = (match: Omit<tables.KeyMatch, 'table'>, context: TaskContext): Promise<void> =>
  context.withSession(pathsOfMatch(match), (session) => tables.checkKeys(session, match));

export const findRangesWithKeys = (match: tables.KeyMatch, context: TaskContext): Promise<number[]> =>
  context.withSession(pathsOfMatch(match), (session) => tables.findRangesWithKeys(session, match));

export const removeRowsWithKeys = (
  match: tables.KeyMatch,
  context: TaskContext,
): Promise<tables.LocalPart[]> =>
  context.withSession(pathsOfMatch(match), (session) => tables.removeRowsWithKeys(session, match));
