import { rowCountOf } from '#manifest';
import type { FrameSource } from '#ml';
import { type LocalTable, readColumnChunks, type Session } from '#tables';

export function sourceOf(session: Session, table: LocalTable): FrameSource {
  return {
    columns: table.columns,
    rowCount: rowCountOf(table),
    read: (request) => readColumnChunks(session, table, request),
  };
}
