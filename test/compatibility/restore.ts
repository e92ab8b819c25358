import { readdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { sharedService } from '../support/client.js';
import { databaseUrlOf, sql, storeOf } from '../support/internals.js';
import { newInstallation } from '../support/service.js';

export const FORMATS = readdirSync('test/compatibility').filter((name) => name.startsWith('format-'));

export const read = (path) => readFileSync(path, 'utf8');

/** A database as that release left it: its migrations, and its rows. */
async function restoreDatabase(tables) {
  const url = new URL(await databaseUrlOf(sharedService()));
  url.pathname = `/restored_${process.pid}_${Date.now()}`;
  await sql(sharedService(), `CREATE DATABASE ${url.pathname.slice(1)}`);
  const restored = { env: { DATABASE_URL: url.href } };
  for (const name of JSON.parse(tables._prisma_migrations)
    .map((row) => row.migration_name)
    .sort()) {
    await sql(restored, read(`prisma/migrations/${name}/migration.sql`));
  }
  await sql(
    restored,
    `CREATE TABLE _prisma_migrations (id varchar(36) PRIMARY KEY, checksum varchar(64), finished_at timestamptz,
    migration_name varchar(255), logs text, rolled_back_at timestamptz, started_at timestamptz DEFAULT now(), applied_steps_count integer)`,
  );
  // In one statement, so that foreign keys are checked only when all the rows are in.
  const inserts = Object.keys(tables).map(
    (name, index) =>
      `i${index} AS (INSERT INTO "${name}" SELECT * FROM json_populate_recordset(NULL::"${name}", $${index + 1}))`,
  );
  await sql(restored, `WITH ${inserts.join(', ')} SELECT 1`, Object.values(tables));
  return url.href;
}

/** An installation with a format's recorded state, not yet started, and the responses that it gave. */
export async function restoreState(format, settings = {}) {
  const { tables, objects, answers } = JSON.parse(
    String(gunzipSync(readFileSync(`test/compatibility/${format}/state.json.gz`))),
  );
  const installation = await newInstallation({ ...settings, DATABASE_URL: await restoreDatabase(tables) });
  const store = storeOf(installation);
  await store.prepare();
  for (const [key, bytes] of Object.entries(objects))
    await store.put(key, Readable.from([Buffer.from(bytes, 'base64')]));
  return { installation, answers };
}
