import {
  createPostgresBackend,
  type FlowJob,
  FlowProducer,
  type Processor,
  Queue,
  type QueueOptions,
  Worker,
  type WorkerOptions,
} from 'bullmq';
import { Redis } from 'ioredis';
import { CONNECT_TIMEOUT_MS } from '../database/database.js';

export const KEEP_NOTHING = { removeOnComplete: true, removeOnFail: true };

export interface QueueEntry<Data> {
  name: string;
  data: Data;
  opts: QueueOptions['defaultJobOptions'] & { jobId: string };
}

export type BackendQueue<Data> = Pick<
  Queue<Data, void, string, Data, void, string>,
  'getJob' | 'getJobCounts' | 'close' | 'removeJobScheduler'
> & {
  add(name: string, data: Data, opts: QueueEntry<Data>['opts']): Promise<unknown>;
  addBulk(entries: QueueEntry<Data>[]): Promise<unknown>;
  upsertJobScheduler(
    id: string,
    repeat: { pattern: string; tz: string },
    template: { data: Data; opts: QueueOptions['defaultJobOptions'] },
  ): Promise<unknown>;
  on(event: 'error', listener: (error: Error) => void): unknown;
};

export interface BackendWorker {
  on(event: 'error', listener: (error: Error) => void): unknown;
  close(force?: boolean): Promise<void>;
}

export interface BackendFlows {
  add(flow: FlowJob): Promise<unknown>;
  on(event: 'error', listener: (error: Error) => void): unknown;
  close(): Promise<void>;
}

/** Where BullMQ keeps its queues. */
export interface QueueBackend {
  queue<Data>(name: string): BackendQueue<Data>;
  flows(): BackendFlows;
  worker<Data>(
    name: string,
    processor: Processor<Data>,
    options: Omit<WorkerOptions, 'connection'>,
  ): BackendWorker;
  close(): void;
}

export function redisBackend(url: string): QueueBackend {
  const clients: Redis[] = [];
  const connect = (options: { maxRetriesPerRequest?: null; enableOfflineQueue?: false }): Redis => {
    const client = new Redis(url, { ...options, retryStrategy: (tries) => Math.min(tries * 200, 2000) });
    // BullMQ reports the same errors on its queues and workers.
    client.on('error', () => undefined);
    clients.push(client);
    return client;
  };
  return {
    // A producer fails at once while Redis is down, and a consumer waits for it.
    queue: <Data>(name: string) =>
      new Queue<Data, void, string, Data, void, string>(name, {
        connection: connect({ enableOfflineQueue: false }),
      }),
    flows: () => new FlowProducer({ connection: connect({ enableOfflineQueue: false }) }),
    worker: (name, processor, options) =>
      new Worker(name, processor, { ...options, connection: connect({ maxRetriesPerRequest: null }) }),
    close: () => clients.forEach((client) => client.disconnect()),
  };
}

export function postgresBackend(url: string): QueueBackend {
  const connection = { connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS, max: 2 };
  return {
    queue: (name) => new Queue(name, { connection }, createPostgresBackend),
    flows: () => new FlowProducer({ connection }, createPostgresBackend),
    worker: (name, processor, options) =>
      new Worker(name, processor, { ...options, connection }, createPostgresBackend),
    close: () => undefined,
  };
}
