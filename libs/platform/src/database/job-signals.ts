import { EventEmitter } from 'node:events';
import pg from 'pg';
import type { Logger } from '../logger.js';
import { CONNECT_TIMEOUT_MS } from './database.js';

const RECONNECT_MS = 1000;
// Notifications sent while the connection was down are gone, so listeners also poll.
const POLL_MS = 1000;

/** Tells this process that a job's row may have changed, whichever process changed it. */
export class JobSignals {
  private readonly changed = new EventEmitter().setMaxListeners(0);
  private client: pg.Client | undefined;
  private reconnection: NodeJS.Timeout | undefined;

  constructor(
    private readonly url: string,
    private readonly logger: Logger,
  ) {}

  async connect(): Promise<void> {
    const client = new pg.Client({
      connectionString: this.url,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
    });
    this.client = client;
    const reconnect = (err: unknown): void => {
      if (this.client !== client) return;
      this.logger.warn({ err }, 'Lost job notifications; reconnecting');
      this.client = undefined;
      void client.end();
      this.reconnection = setTimeout(() => void this.connect(), RECONNECT_MS);
    };
    client.on('error', reconnect).on('notification', ({ payload }) => this.changed.emit(payload ?? ''));
    await client
      .connect()
      .then(() => client.query('LISTEN job_changed'))
      .catch(reconnect);
  }

  /** Yields at once, then each time the job is worth reading again, until the signal aborts. */
  async *changes(jobId: string, signal: AbortSignal): AsyncGenerator<void> {
    let isStale = true;
    let resume: (() => void) | undefined;
    const wake = (): void => {
      isStale = true;
      resume?.();
    };
    const timer = setInterval(wake, POLL_MS);
    this.changed.on(jobId, wake);
    signal.addEventListener('abort', wake);
    try {
      while (!signal.aborted) {
        if (isStale) {
          isStale = false;
          yield;
        } else await new Promise<void>((resolve) => (resume = resolve));
      }
    } finally {
      clearInterval(timer);
      this.changed.off(jobId, wake);
      signal.removeEventListener('abort', wake);
    }
  }

  async close(): Promise<void> {
    clearTimeout(this.reconnection);
    const { client } = this;
    this.client = undefined;
    await client?.end();
  }
}
