import { type ChildProcess, spawn } from 'node:child_process';
import { type Account, ENVIRONMENT } from './account.js';
import { HAS_PROC } from './short-path.js';

/**
 * The shell becomes the program, and leaves a watcher on a pipe from us. The pipe closes however we end,
 * and the watcher then shuts its own process group down: fast first, at once after five seconds.
 */
const GUARD_SCRIPT = `
(
  trap '' HUP INT QUIT TERM
  read -r _ <&3
  kill -s INT 0
  for _ in 1 2 3 4 5; do sleep 1; kill -0 $$ || exit 0; done
  kill -s QUIT 0
) >/dev/null 2>&1 &
exec "$@" 3<&-`;

const KEPT_OUTPUT = 4000;

/**
 * How a child should name its working folder. It enters the folder before it gives up root, so through /proc
 * it needs no right to the folders above, and their names may be of any length.
 */
export function workingFolderAlias(folder: string): string {
  return HAS_PROC ? '/proc/self/cwd' : folder;
}

/** A child in its own process group, out of reach of Ctrl-C, that does not outlive this process. */
export class GuardedProcess {
  /** Resolves with the exit code, or with the signal or error that ended it. */
  readonly ended: Promise<number | string>;
  hasEnded = false;
  /** The end of what it wrote to stderr. */
  output = '';
  private readonly child: ChildProcess;

  constructor(command: string[], cwd: string, account: Account, onOutput?: (text: string) => void) {
    this.child = spawn('/bin/sh', ['-c', GUARD_SCRIPT, 'sh', ...command], {
      ...account,
      cwd,
      detached: true,
      env: ENVIRONMENT,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    });
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.output = (this.output + text).slice(-KEPT_OUTPUT);
      onOutput?.(text);
    });
    // If the watcher alone is killed, the program must not go on unwatched. PostgreSQL takes that death
    // for a crash, and may miss a gentler signal while it recovers.
    this.child.stdio[3]?.on('error', () => {}).on('close', () => this.signal('SIGQUIT'));
    this.ended = this.end();
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  signal(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  private async end(): Promise<number | string> {
    const closed = new Promise((resolve) => this.child.once('close', resolve));
    const outcome = await new Promise<number | string>((resolve) => {
      this.child.once('exit', (code, signal) => resolve(code ?? String(signal)));
      this.child.on('error', (error) => resolve(error.message));
    });
    try {
      if (this.pid) process.kill(-this.pid, 'SIGKILL');
    } catch {
      // The watcher has gone already.
    }
    // Its last output may still be in the pipe, which orphaned backends can hold open.
    const timer = setTimeout(() => this.child.stdio.forEach((stream) => stream?.destroy()), 200);
    await closed;
    clearTimeout(timer);
    this.hasEnded = true;
    return outcome;
  }
}
