import { createLogger, type Settings } from '#platform/boot';
import { findDatabase, type OnStop } from './database-url.js';
import { writeAddressFile } from './local-service.js';

export interface ServiceShape {
  api?: boolean;
  worker?: boolean;
  demo?: boolean;
}

const STOP_DEADLINE_MS = 20_000;
const STRONG_KEY_LENGTH = 20;

/** Starts the API, the worker or both, serves until a signal comes, and stops them in reverse order. */
export async function runService(settings: Settings, shape: ServiceShape): Promise<void> {
  const stops: (() => Promise<void>)[] = [];
  const signalled = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  const started = start(settings, shape, (stop) => stops.unshift(stop));
  try {
    await Promise.race([signalled, started.then(() => signalled)]);
  } finally {
    setTimeout(() => process.exit(1), STOP_DEADLINE_MS).unref();
    for (const stop of [...stops]) await stop();
  }
}

async function start(settings: Settings, shape: ServiceShape, onStop: OnStop): Promise<void> {
  const logger = createLogger(settings);
  // PostgreSQL starts while the modules load. It is launched first, since loading blocks the event loop.
  let onLaunch!: () => void;
  const launched = new Promise<void>((resolve) => (onLaunch = resolve));
  const found = findDatabase(settings, Boolean(shape.api), logger, onStop, onLaunch);
  await Promise.race([launched, found]);
  const [databaseUrl, { Platform }, { ensureOperatorKey }, api, worker] = await Promise.all([
    found,
    import('#platform'),
    import('#catalog'),
    shape.api ? import('../../api/src/start-api.js') : undefined,
    shape.worker ? import('../../worker/src/start-worker.js') : undefined,
  ]);
  const platform = await Platform.open(settings, databaseUrl, logger);
  onStop(() => platform.close());

  if (worker) {
    const running = await worker.startWorker(platform);
    onStop(() => running.stop());
  }
  if (!api) return console.log('An Assay worker is ready.');

  const chosenKey = settings.ASSAY_ADMIN_KEY;
  if (chosenKey && chosenKey.length < STRONG_KEY_LENGTH)
    logger.warn('ASSAY_ADMIN_KEY is short enough to be guessed');
  const newKey = await ensureOperatorKey(platform.database, chosenKey);
  // Printed at once: if the start fails after this, there is no second chance to show it.
  if (newKey) console.log(`Admin key (shown only this once): ${newKey}`);
  const running = await api.startApi(platform);
  onStop(() => running.stop());
  const removeAddressFile = writeAddressFile(settings.ASSAY_DATA_DIR, running.url);
  onStop(() => Promise.resolve(removeAddressFile()));
  console.log(`${signInHints(running.url, newKey, chosenKey)}Assay is ready at ${running.url}`);

  if (shape.demo) await (await import('./demo.js')).runDemo(platform, running.url, chosenKey ?? newKey);
}

/** A key that the operator chose is shown to a person at a terminal, and never to a log. */
function signInHints(url: string, newKey: string | undefined, chosenKey: string | undefined): string {
  const key = newKey ?? (process.stdout.isTTY ? chosenKey : undefined);
  const link = `Console: ${url}/${key ? `#key=${encodeURIComponent(key)}` : ''}\n`;
  return newKey ? `${link}For the command line: export ASSAY_KEY=${newKey}\n` : link;
}
