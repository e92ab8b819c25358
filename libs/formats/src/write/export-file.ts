import type { LocalTable, Session } from '#tables';

export interface FileExport {
  table: LocalTable;
  format: keyof typeof WRITERS;
}

type Writer = (session: Session, table: LocalTable, path: string) => Promise<void>;

/** The formats that cannot be sent a slice at a time. Each is loaded on demand. */
const WRITERS = {
  arrow: async (): Promise<Writer> => (await import('./write-arrow.js')).writeArrow,
  xlsx: async (): Promise<Writer> => (await import('./xlsx/write-xlsx.js')).writeXlsx,
};

/** Writes a whole table as one file, and returns its path. */
export async function exportFile(session: Session, { table, format }: FileExport): Promise<string> {
  const path = session.newPath(format);
  const write = await WRITERS[format]();
  await write(session, table, path);
  return path;
}
