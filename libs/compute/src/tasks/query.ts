import * as tables from '#tables';
import type { TaskContext } from '../task-context.js';
import type { TableOutput } from './transform.js';

export function checkQuery(request: tables.QueryRequest, context: TaskContext): Promise<void> {
  return context.withSession([], (session) => tables.checkQuery(session, request));
}

export function query(request: tables.QueryRequest, context: TaskContext): Promise<TableOutput> {
  const paths = request.tables.flatMap(({ table }) => tables.pathsOf(table));
  return context.withSession(paths, async (session) => {
    const output = await tables.runQuery(session, request, context.onProgress);
    return { ...output, result: await tables.preview(session, output.table) };
  });
}
