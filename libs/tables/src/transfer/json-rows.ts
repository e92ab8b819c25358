import { writeFile } from 'node:fs/promises';
import type { Cell, Row } from '#contract';
import type { Session } from '../engine/session.js';
import { identifier, literal } from '../sql/quoting.js';
import { type LocalTable, tableOfParts } from '../storage/local-table.js';
import { writePart } from '../storage/write-part.js';

const asText = (cell: Cell): string | null =>
  cell === null ? null : Buffer.from(typeof cell === 'string' ? cell : JSON.stringify(cell)).toString();

/** Stores a client's JSON rows as a table of text columns. Every row has all these names. */
export async function tableOfRows(
  session: Session,
  names: readonly string[],
  rows: readonly Row[],
): Promise<LocalTable> {
  const path = session.newPath('jsonl');
  await writeFile(
    path,
    rows.map((row) => `${JSON.stringify({ cells: names.map((name) => asText(row[name])) })}\n`).join(''),
  );
  const values = names.map((name, index) => `cells[${index + 1}] AS ${identifier(name)}`);
  const file = `read_json(${literal(path)}, format = 'newline_delimited', columns = {cells: 'VARCHAR[]'}, hive_partitioning = false)`;
  const part = await writePart(session, `SELECT ${values.join(', ')} FROM ${file}`, names.length);
  return tableOfParts(
    names.map((name) => ({ name, type: 'STRING' })),
    [part],
  );
}
