import { setTimeout as sleep } from 'node:timers/promises';
import { runMigrations } from 'bullmq';
import pg from 'pg';
import { explainFailure } from '../failure.js';
import type { Logger } from '../logger.js';
import { CONNECT_TIMEOUT_MS } from './database.js';
import { migrate } from './migrate.js';

const START_TIMEOUT_MS = 30_000;

/** Brings the schema up to date, waiting a while for a database that is still starting. */
export async function prepareDatabase(url: string, holdsQueue: boolean, logger: Logger): Promise<void> {
  const client = await connect(url, logger);
  try {
    await migrate(client);
    if (holdsQueue) await runMigrations(client);
  } finally {
    await client.end();
  }
}

export async function connect(url: string, logger: Logger): Promise<pg.Client> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  for (;;) {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    // A broken connection also rejects the query in flight, which is where it is handled.
    client.on('error', () => undefined);
    try {
      await client.connect();
      return client;
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      if (explainFailure(error).code !== 'UNAVAILABLE' || Date.now() > deadline) {
        throw new Error(`Cannot connect to PostgreSQL: ${message || code}. Check DATABASE_URL.`, {
          cause: error,
        });
      }
      logger.warn({ reason: message || code }, 'Waiting for the database');
      await sleep(1000);
    }
  }
}
