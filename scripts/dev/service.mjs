import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

/** Saving several files, or switching branches, should cause one build. */
const DEBOUNCE_MS = 100;

/** Builds the service and runs it as a child process. */
export class DevService {
  /** Where it listens. Undefined while it is down. */
  url;
  #env;
  #build;
  #server;
  #restarting;
  #isStale = false;
  #isClosed = false;

  constructor(env) {
    this.#env = env;
  }

  /** Rebuilds and restarts. Any number of calls during a restart cause one more after it. */
  restart(reason) {
    if (this.#isClosed) return;
    if (reason && !this.#isStale) console.log(`${reason}: restarting the service.`);
    this.#isStale = true;
    this.#restarting ??= this.#restartUntilCurrent();
  }

  /** Resolves once no restart is under way, whether or not the service came up. */
  async whenIdle() {
    await this.#restarting;
  }

  async close() {
    this.#isClosed = true;
    this.#killBuild();
    await this.#stopServer();
    await this.whenIdle();
  }

  async #restartUntilCurrent() {
    while (this.#isStale && !this.#isClosed) {
      // The build empties dist, from which a running service still loads modules.
      await Promise.all([this.#stopServer(), sleep(DEBOUNCE_MS)]);
      if (this.#isClosed) break;
      this.#isStale = false;
      const isBuilt = await this.#runBuild();
      // The stamp describes the sources before the build, which may have read a later version.
      if (this.#isStale) rmSync('dist/.stamp', { force: true });
      if (this.#isStale || this.#isClosed) continue;
      if (isBuilt) await this.#startServer();
      else console.error('The build failed. Fix the error and save to try again.');
    }
    this.#restarting = undefined;
  }

  async #runBuild() {
    // In a process group of its own, so that the compilers it starts can be ended with it.
    this.#build = spawn(process.execPath, ['scripts/prepare.mjs', '--no-console'], {
      stdio: ['ignore', 'inherit', 'inherit'],
      detached: true,
    });
    const [code] = await once(this.#build, 'exit');
    this.#build = undefined;
    return code === 0;
  }

  #killBuild() {
    try {
      if (this.#build) process.kill(-this.#build.pid, 'SIGTERM');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }

  /** Resolves once it is ready, or has exited. */
  #startServer() {
    const server = spawn(process.execPath, ['--enable-source-maps', 'dist/apps/cli/src/main.js', 'serve'], {
      env: this.#env,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    this.#server = server;
    return new Promise((resolve) => {
      createInterface(server.stdout).on('line', (line) => {
        // That link is to the built console, which has no hot reload.
        if (!line.startsWith('Console: ')) console.log(line);
        const url = /^Assay is ready at (\S+)$/.exec(line)?.[1];
        if (!url) return;
        this.url = url;
        resolve();
      });
      server.on('exit', (code, signal) => {
        this.url = this.#server = undefined;
        if (!server.killed && code !== 0)
          console.error(`The service exited (${signal ?? code}). Save a change to start it again.`);
        resolve();
      });
    });
  }

  async #stopServer() {
    if (!this.#server) return;
    this.#server.kill('SIGTERM');
    await once(this.#server, 'exit');
  }
}
