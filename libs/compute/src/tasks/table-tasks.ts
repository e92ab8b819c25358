import type { PieceResult, Profile } from '#contract';
import * as formats from '#formats';
import * as tables from '#tables';
import type { TaskContext } from '../task-context.js';

export function ingest(request: formats.ReadRequest, context: TaskContext): Promise<formats.ReadOutcome> {
  const paths = [...request.files, ...(request.earlier?.parts ?? [])].map((file) => file.path);
  return context.withSession(paths, (session) =>
    formats.readFiles(session, request, context.onProgress, context.childJobs),
  );
}

export function ingestPiece(request: formats.PieceRequest, context: TaskContext): Promise<PieceResult> {
  return context.withSession([request.file.path], (session) => formats.readPiece(session, request));
}

export function restoreText(
  request: formats.RestoreRequest,
  context: TaskContext,
): Promise<formats.RestoredText> {
  const paths = [...request.originals.flatMap(({ files }) => files), ...request.table.parts].map(
    (file) => file.path,
  );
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

/** Returns the path of one Parquet file that holds all the parts. */
export function mergeParts(table: tables.LocalTable, context: TaskContext): Promise<string> {
  return context.withSession(tables.pathsOf(table), async (session) => {
    const { path } = await tables.writePart(
      session,
      `SELECT * FROM ${tables.scan(table)}`,
      table.columns.length,
    );
    return path;
  });
}
