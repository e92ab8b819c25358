import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { computeProcesses } from '../../../test/support/service.js';
import { ComputePool } from '../src/compute/compute-pool.js';

const entry = resolve('dist/libs/compute/src/child.js');
const never = new AbortController().signal;

let workDir;
let pool;
beforeEach(() => (workDir = mkdtempSync(join(tmpdir(), 'assay-pool-'))));
afterEach(async () => {
  await pool.close();
  rmSync(workDir, { recursive: true });
});

const openPool = (megabytes) =>
  (pool = new ComputePool({ entry, memoryBytes: megabytes * 2 ** 20, threads: 1 }, 1));
const profile = (signal = never) =>
  pool.run(
    { task: 'profile', input: { table: { columns: [{ name: 'x', type: 'FLOAT' }], ranges: [] } }, workDir },
    { signal },
  );

it('keeps one warm child for many tasks, and lets a waiting task leave', async () => {
  openPool(1024).warm();
  const [child] = computeProcesses(process.pid);
  const leaving = new AbortController();
  const tasks = [profile(), profile(leaving.signal), profile()];
  leaving.abort(new Error('left'));
  expect(await Promise.allSettled(tasks)).toMatchObject([
    { value: { rowCount: 0 } },
    { reason: { message: 'left' } },
    { value: { rowCount: 0 } },
  ]);
  expect(computeProcesses(process.pid)).toEqual([child]);
});

it('ends a child that passes its memory limit, with a code that is not retried', async () => {
  openPool(256);
  const endless = pool.run(
    { task: 'predictRows', input: { modelPath: '/dev/zero' }, workDir },
    { signal: never },
  );
  await expect(endless).rejects.toMatchObject({ code: 'MEMORY_LIMIT', isRetryable: false });
  expect(await profile()).toMatchObject({ rowCount: 0 });
});

(process.platform === 'linux' ? it : it.skip)(
  'gives the child none of the parent’s environment',
  async () => {
    openPool(1024);
    await profile();
    const names = readFileSync(`/proc/${computeProcesses(process.pid)[0]}/environ`, 'utf8').match(
      /\w+(?==)/g,
    );
    expect(names.filter((name) => !name.startsWith('NODE_CHANNEL')).sort()).toEqual([
      'DUCKDB_JE_MALLOC_CONF',
      'MALLOC_ARENA_MAX',
      'TZ',
    ]);
  },
);
