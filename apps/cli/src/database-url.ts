import {
  embeddedPostgresUrl,
  lockDataFolder,
  type Logger,
  type Settings,
  startEmbeddedPostgres,
} from '#platform/boot';

export type OnStop = (stop: () => Promise<void>) => void;

/** DATABASE_URL, or else the embedded PostgreSQL: an API starts it, and a separate worker connects to it. */
export async function findDatabase(
  settings: Settings,
  mayStart: boolean,
  logger: Logger,
  onStop: OnStop,
  onLaunch?: () => void,
): Promise<string> {
  const { DATABASE_URL, ASSAY_DATA_DIR } = settings;
  if (DATABASE_URL) return DATABASE_URL;
  if (!mayStart) {
    const url = await embeddedPostgresUrl(ASSAY_DATA_DIR);
    if (url) return url;
    throw new Error('A worker needs DATABASE_URL, or the ASSAY_DATA_DIR of an API that is running.');
  }
  const lock = await lockDataFolder(ASSAY_DATA_DIR);
  onStop(() => lock.release());
  const postgres = await startEmbeddedPostgres(ASSAY_DATA_DIR, (message) => logger.info(message), onLaunch);
  onStop(() => postgres.stop());
  return postgres.url;
}
