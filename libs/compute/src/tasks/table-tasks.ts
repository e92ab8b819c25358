import type { PieceResult, Profile } from '#contract';
import * as formats from '#formats';
import { isUnreadError } from '#manifest';
import * as tables from '#tables';
import type { TaskContext } from '../task-context.js';

/** Returns null if it needs columns of the earlier rows that were not fetched. */
export function ingest(
  request: formats.ReadRequest,
  context: TaskContext,
): Promise<formats.ReadOutcome | null> {
  const paths = [
    ...request.files.map((file) => file.path),
    ...tables.pathsOf(request.earlier ?? { ranges: [] }),
  ];
  return context.withSession(paths, (session) =>
    formats.readFiles(session, request, context.onProgress, context.childJobs).catch((error: unknown) => {
      if (isUnreadError(error)) return null;
      throw error;
    }),
  );
}

export function ingestPiece(request: formats.PieceRequest, context: TaskContext): Promise<PieceResult> {
  return context.withSession([request.file.path], (session) => formats.readPiece(session, request));
}

export function restoreText(
  request: formats.RestoreRequest,
  context: TaskContext,
): Promise<formats.RestoredText> {
  const uploads = request.originals.flatMap(({ files }) => files.map((file) => file.path));
  const paths = [...uploads, ...tables.pathsOf(request.table)];
  return context.withSession(paths, (session) => formats.restoreText(session, request));
}

export function profile(
  { table, ...options }: { table: tables.LocalTable; seed?: number; sampleSize?: number },
  context: TaskContext,
): Promise<Profile> {
  return context.withSession(tables.pathsOf(table), (session) =>
    tables.profileTable(session, table, context.onProgress, options),
  );
}

export function readPage(
  request: tables.PageRequest,
  context: TaskContext,
): ReturnType<typeof tables.readPage> {
  return context.withSession(tables.pathsOf(request.table), (session) => tables.readPage(session, request));
}

export function exportText(request: formats.TextExport, context: TaskContext): Promise<string> {
  return context.withSession(tables.pathsOf(request.table), (session) =>
    formats.exportText(session, request),
  );
}

export function exportFile(request: formats.FileExport, context: TaskContext): Promise<string> {
  return context.withSession(tables.pathsOf(request.table), (session) =>
    formats.exportFile(session, request),
  );
}
