import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readRows, scan, Session, tableOfParts, writePart } from '#tables';

/** Runs work in a real session, in a folder of its own. */
export async function inSession(work, { inputs = [], threads = 2, memoryBytes = 2 ** 31, ...more } = {}) {
  const workDir = mkdtempSync(join(tmpdir(), 'assay-tables-'));
  try {
    return await Session.use({ workDir, inputs, threads, memoryBytes, ...more }, work);
  } finally {
    rmSync(workDir, { recursive: true, force: true });
  }
}

/** A stored table from a SELECT. `types` maps each column's name to its type. */
export async function tableOf(session, select, types) {
  const columns = Object.entries(types).map(([name, type]) =>
    type.endsWith('[]') ? { name, type: 'LIST', elementType: type.slice(0, -2) } : { name, type },
  );
  return tableOfParts(columns, [await writePart(session, select, columns.length)]);
}

export const allRows = (session, table) =>
  readRows(session, `SELECT * FROM ${scan(table)}`, table.columns, Infinity);
