import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Client } from 'pg';
import { PACKAGE_ROOT } from '../package-root.js';
import { inTransaction } from './in-transaction.js';

const MIGRATIONS = join(PACKAGE_ROOT, 'prisma', 'migrations');
// Prisma's own lock and migrations table, so that `prisma migrate` agrees with what is done here. Its command
// line is not used: it would add seconds to each start and a native engine to each install.
const PRISMA_LOCK = 72_707_369;
const CREATE_MIGRATIONS_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0)`;

export async function knownMigrations(): Promise<string[]> {
  const entries = await readdir(MIGRATIONS, { withFileTypes: true });
  return entries
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
}

export async function appliedMigrations(client: Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  );
  return rows.map((row) => row.name);
}

/** Applies the pending migrations, all or none. Processes that start together take turns. */
export async function migrate(client: Client): Promise<void> {
  await inTransaction(client, async () => migrateTo(client, await knownMigrations()));
}

/** Inside a transaction, applies those of these migrations that are pending. */
export async function migrateTo(client: Client, names: readonly string[]): Promise<void> {
  await client.query('SELECT pg_advisory_xact_lock($1)', [PRISMA_LOCK]);
  await client.query(CREATE_MIGRATIONS_TABLE);
  const applied = await appliedMigrations(client);
  const newer = applied.find((name) => !names.includes(name));
  if (newer) throw new Error(`The database is from a newer Assay (migration ${newer}). Run that version.`);
  for (const name of names) if (!applied.includes(name)) await apply(client, name);
}

async function apply(client: Client, name: string): Promise<void> {
  const sql = await readFile(join(MIGRATIONS, name, 'migration.sql'), 'utf8');
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), createHash('sha256').update(sql).digest('hex'), name],
  );
}
