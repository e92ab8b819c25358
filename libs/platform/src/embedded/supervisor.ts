import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster.js';
import { clearEarlierServer } from './server-processes.js';
import { type Log, startServer, stopServer } from './server.js';
import type { GuardedProcess } from './guarded-process.js';

const FIRST_DELAY_MS = 100;
const MAX_DELAY_MS = 5000;

/** Restarts the server whenever it dies, always on the port that its clients know. */
export class Supervisor {
  private readonly stopping = new AbortController();
  private readonly watching: Promise<void>;

  constructor(
    private server: GuardedProcess,
    private readonly cluster: Cluster,
    private readonly port: number,
    private readonly log: Log,
  ) {
    this.watching = this.watch();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await stopServer(this.server);
    await this.watching;
    // A restart may have won the race, or a killed server may have left backends.
    await stopServer(this.server);
    await clearEarlierServer(this.cluster.folder);
  }

  private async watch(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      const outcome = await this.server.ended;
      if (this.stopping.signal.aborted) return;
      this.log(`The embedded PostgreSQL stopped (${outcome}); starting it again.`);
      await this.restart();
    }
  }

  private async restart(): Promise<void> {
    const { signal } = this.stopping;
    for (let delay = FIRST_DELAY_MS; !signal.aborted; delay = Math.min(2 * delay, MAX_DELAY_MS)) {
      try {
        await sleep(delay, undefined, { signal });
        this.server = await startServer(this.cluster, this.port, this.log, signal);
        this.log('The embedded PostgreSQL is running again.');
        return;
      } catch (error) {
        if (!signal.aborted) this.log((error as Error).message);
      }
    }
  }
}
