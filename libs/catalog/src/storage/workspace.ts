import type { LocalTable, TaskInput, TaskName, TaskOutput } from '#compute';
import type { ComputePool, Platform, TaskControls } from '#platform';
import type { StoredTable } from '../datasets/stored-table.js';

/** What one piece of compute work holds until it is closed: a scratch folder, and objects on local disk. */
export class Workspace {
  private readonly releases: (() => void)[] = [];

  private constructor(
    private readonly platform: Platform,
    private readonly pool: Pick<ComputePool, 'run'>,
    private readonly scratch: { path: string; remove(): Promise<void> },
    readonly signal: AbortSignal,
  ) {}

  static async open(
    platform: Platform,
    pool: Pick<ComputePool, 'run'>,
    signal: AbortSignal,
  ): Promise<Workspace> {
    return new Workspace(platform, pool, await platform.scratch.makeFolder(), signal);
  }

  get folder(): string {
    return this.scratch.path;
  }

  async fetch(keys: readonly string[]): Promise<string[]> {
    const held = await this.platform.cache.acquire(keys, this.signal);
    this.releases.push(() => held.release());
    return held.paths;
  }

  async fetchTable({ columns, parts }: StoredTable): Promise<LocalTable> {
    const paths = await this.fetch(parts.map((part) => part.objectKey));
    return { columns, parts: parts.map(({ rowCount }, index) => ({ path: paths[index], rowCount })) };
  }

  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    controls: Omit<TaskControls, 'signal'> = {},
  ): Promise<TaskOutput<Name>> {
    const answer = this.pool.run({ task, input, workDir: this.folder }, { ...controls, signal: this.signal });
    return answer as Promise<TaskOutput<Name>>;
  }

  async close(): Promise<void> {
    for (const release of this.releases.splice(0)) release();
    await this.scratch.remove();
  }
}
