import pg from 'pg';
import { inTransaction } from './in-transaction.js';
import { appliedMigrations, knownMigrations, migrateTo } from './migrate.js';

// pg_dump is not among the embedded PostgreSQL's programs, and must be as new as the server.

const ROWS_PER_FETCH = 50;
const BYTES_PER_INSERT = 4 * 2 ** 20;
const LAYOUT_VERSION = 1;

interface DumpHeader {
  layout: number;
  migrations: string[];
}

/** A consistent snapshot of the database, as lines: a header, then `TABLE<tab>ROW` with tables before those that refer to them. */
export async function* dumpDatabase(client: pg.Client): AsyncGenerator<string> {
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  try {
    const header: DumpHeader = { layout: LAYOUT_VERSION, migrations: await appliedMigrations(client) };
    yield JSON.stringify(header);
    for (const table of await tablesInOrder(client)) {
      await client.query(
        `DECLARE dump CURSOR FOR SELECT row_to_json(t)::text AS row FROM ${pg.escapeIdentifier(table)} t`,
      );
      for (;;) {
        const { rows } = await client.query<{ row: string }>(`FETCH ${ROWS_PER_FETCH} FROM dump`);
        if (rows.length === 0) break;
        for (const { row } of rows) yield `${table}\t${row}`;
      }
      await client.query('CLOSE dump');
    }
  } finally {
    await client.query('ROLLBACK');
  }
}

export function splitDumpLine(line: string): [table: string, row: string] {
  const tab = line.indexOf('\t');
  return [line.slice(0, Math.max(0, tab)), line.slice(tab + 1)];
}

/** Fills an empty database, all or nothing. A dump of an older Assay is loaded into its own schema, and then migrated. */
export async function loadDatabase(
  client: pg.Client,
  lines: AsyncGenerator<string>,
  beforeCommit: () => Promise<void>,
): Promise<void> {
  const { layout, migrations } = JSON.parse(String((await lines.next()).value)) as DumpHeader;
  const known = await knownMigrations();
  if (layout !== LAYOUT_VERSION || migrations.some((name) => !known.includes(name)))
    throw new Error('The backup is from a newer Assay. Restore it with that version.');
  await inTransaction(client, async () => {
    if ((await tablesInOrder(client)).length > 0)
      throw new Error(
        'The database is not empty. Restore into a new database or data folder, before Assay first starts on it.',
      );
    await migrateTo(client, migrations);
    for await (const [table, rows] of inBatches(lines)) {
      const name = pg.escapeIdentifier(table);
      await client.query(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [
        `[${rows.join(',')}]`,
      ]);
    }
    await migrateTo(client, known);
    await beforeCommit();
  });
}

async function* inBatches(lines: AsyncIterable<string>): AsyncGenerator<[table: string, rows: string[]]> {
  let batch = { table: '', rows: [] as string[], bytes: 0 };
  for await (const line of lines) {
    const [table, row] = splitDumpLine(line);
    if (table !== batch.table || batch.bytes > BYTES_PER_INSERT) {
      if (batch.rows.length > 0) yield [batch.table, batch.rows];
      batch = { table, rows: [], bytes: 0 };
    }
    batch.rows.push(row);
    batch.bytes += row.length;
  }
  if (batch.rows.length > 0) yield [batch.table, batch.rows];
}

async function tablesInOrder(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(`
    WITH RECURSIVE depths AS (
      SELECT oid, relname, 0 AS depth FROM pg_class
      WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname <> '_prisma_migrations'
      UNION SELECT c.oid, c.relname, d.depth + 1
      FROM depths d JOIN pg_constraint k ON k.confrelid = d.oid AND k.conrelid <> d.oid JOIN pg_class c ON c.oid = k.conrelid)
    SELECT relname AS name FROM depths GROUP BY relname ORDER BY max(depth), relname`);
  return rows.map((row) => row.name);
}
