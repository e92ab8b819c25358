import { backUp, restore } from '#catalog';
import { chooseObjectStore, connectToDatabase, MEBIBYTE } from '#platform';
import { createLogger, embeddedPostgresUrl, type Settings } from '#platform/boot';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findDatabase } from './database-url.js';

const WORK = { backup: [backUp, 'Backed up'], restore: [restore, 'Restored'] } as const;

/** Backs up or restores the installation in the settings. Starts the embedded database if it is not running. */
export async function runBackupCommand(
  command: keyof typeof WORK,
  settings: Settings,
  folder: string,
): Promise<void> {
  const { DATABASE_URL, ASSAY_DATA_DIR } = settings;
  if (command === 'backup' && !DATABASE_URL && !existsSync(join(ASSAY_DATA_DIR, 'postgres')))
    throw new Error(`There is no installation in ${ASSAY_DATA_DIR}. Set ASSAY_DATA_DIR or DATABASE_URL.`);
  const logger = createLogger(settings);
  const stops: (() => Promise<void>)[] = [];
  try {
    const running = DATABASE_URL ?? (await embeddedPostgresUrl(ASSAY_DATA_DIR));
    const url = running ?? (await findDatabase(settings, true, logger, (stop) => stops.unshift(stop)));
    const database = await connectToDatabase(url, logger);
    stops.unshift(() => database.end());
    const [work, done] = WORK[command];
    const { objects, bytes } = await work({ database, objects: await chooseObjectStore(settings) }, folder);
    console.log(`${done} the database and ${objects} objects (${(bytes / MEBIBYTE).toFixed(1)} MB).`);
  } finally {
    for (const stop of stops) await stop();
  }
}
