import { join } from 'node:path';
import { type Database, openDatabase } from './database/database.js';
import { JobSignals } from './database/job-signals.js';
import { prepareDatabase } from './database/prepare-database.js';
import type { Logger } from './logger.js';
import { chooseObjectStore } from './objects/choose-store.js';
import { ObjectCache } from './objects/object-cache.js';
import type { ObjectStore } from './objects/object-store.js';
import { postgresBackend, type QueueBackend, redisBackend } from './queue/backend.js';
import { FlowQueue } from './queue/flow-queue.js';
import { JobQueue } from './queue/job-queue.js';
import { TickQueue } from './queue/tick-queue.js';
import { Scratch } from './scratch.js';
import { MEBIBYTE, type Settings } from './settings.js';

/** One process's connections. An API and a worker in the same process share them. */
export class Platform {
  private constructor(
    readonly settings: Settings,
    readonly logger: Logger,
    readonly database: Database,
    readonly jobSignals: JobSignals,
    private readonly queueBackend: QueueBackend,
    readonly queue: JobQueue,
    readonly ticks: TickQueue,
    readonly flows: FlowQueue,
    readonly objects: ObjectStore,
    readonly cache: ObjectCache,
    readonly scratch: Scratch,
  ) {}

  static async open(settings: Settings, databaseUrl: string, logger: Logger): Promise<Platform> {
    const { REDIS_URL, ASSAY_DATA_DIR, ASSAY_CACHE_MB } = settings;
    const objects = await chooseObjectStore(settings);
    const [scratch] = await Promise.all([
      Scratch.open(join(ASSAY_DATA_DIR, 'scratch')),
      prepareDatabase(databaseUrl, !REDIS_URL, logger),
      objects.prepare(),
    ]);
    const jobSignals = new JobSignals(databaseUrl, logger);
    await jobSignals.connect();
    const queueBackend = REDIS_URL ? redisBackend(REDIS_URL) : postgresBackend(databaseUrl);
    return new Platform(
      settings,
      logger,
      openDatabase(databaseUrl, logger),
      jobSignals,
      queueBackend,
      new JobQueue(queueBackend, logger),
      new TickQueue(queueBackend, logger),
      new FlowQueue(queueBackend, logger),
      objects,
      new ObjectCache(objects, join(scratch.folder, 'cache'), ASSAY_CACHE_MB * MEBIBYTE),
      scratch,
    );
  }

  async close(): Promise<void> {
    await Promise.allSettled([
      this.queue.close(),
      this.ticks.close(),
      this.flows.close(),
      this.jobSignals.close(),
      this.database.$disconnect(),
      this.scratch.close(),
    ]);
    this.queueBackend.close();
    // Sockets that are still closing would report the embedded database's stop as a loss.
    this.logger.level = 'silent';
  }
}
