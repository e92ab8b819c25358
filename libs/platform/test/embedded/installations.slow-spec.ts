import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chown, mkdir, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import {
  childrenOf,
  isRoot,
  launch,
  makeCheckout,
  PLATFORM_PACKAGE,
  query,
  scratchFolder,
  until,
} from './support.js';

const scratch = scratchFolder();
const nobody = isRoot ? { uid: idOfNobody('-u'), gid: idOfNobody('-g') } : {};

function idOfNobody(flag) {
  return Number(execFileSync('id', [flag, 'nobody']));
}

function itIf(condition, needs, name, body) {
  if (!condition) process.stderr.write(`Skipped "${name}": it needs ${needs}.\n`);
  (condition ? it : it.skip)(name, body);
}

/** Starts an instance, runs code that needs a loadable module, and tells where its binaries are. */
async function expectToRun(checkout, dataDir, options) {
  const instance = launch(checkout, dataDir, options);
  const { url, error } = await instance.started();
  expect(error).toBeUndefined();
  await query(url, 'do $$ begin perform 1; end $$');
  expect(await query(url, "select length('é漢') as length")).toEqual([{ length: 2 }]);
  const [, native] = childrenOf(instance.pid)
    .map(({ command }) => /^(.*)\/bin\/postgres --/.exec(command))
    .find(Boolean);
  return { ...instance, native };
}

describe('the embedded PostgreSQL', () => {
  it('runs in place with blocked install scripts, long paths, and PG* and locale variables set', async () => {
    const checkout = await makeCheckout(join(scratch, "it's blocked"), { scriptsBlocked: true });
    const dataDir = join(scratch, ...Array(3).fill('a long é $name" '.repeat(10)));
    const env = {
      PGDATA: '/none',
      PGPORT: 'x',
      PGCLIENTENCODING: 'x',
      PGDATESTYLE: 'x',
      LC_ALL: 'xx_XX.UTF-8',
    };
    const { native } = await expectToRun(checkout, dataDir, { env });
    expect(native).toContain(join("it's blocked", PLATFORM_PACKAGE));
  });

  itIf(
    spawnSync(process.execPath, ['--version'], { ...nobody, cwd: '/' }).status === 0,
    'a Node that an ordinary user can run',
    'runs as an ordinary user from a read-only install, and removes its copy even when killed',
    async () => {
      const checkout = await makeCheckout(join(scratch, 'read-only'), { scriptsBlocked: true });
      const dataDir = join(scratch, 'ordinary');
      await mkdir(dataDir);
      if (isRoot) await chown(dataDir, nobody.uid, nobody.gid);
      execFileSync('chmod', ['-R', 'a+rX,a-w', checkout]);
      try {
        const { native, kill } = await expectToRun(checkout, dataDir, nobody);
        expect(native).toContain('assay-postgres-');
        await kill();
        await until(() => !existsSync(native));
      } finally {
        execFileSync('chmod', ['-R', 'u+w', checkout]);
      }
    },
  );

  itIf(
    isRoot && process.platform === 'linux',
    'root on Linux',
    'runs as root under a private folder',
    async () => {
      const home = join(scratch, 'home');
      const checkout = await makeCheckout(join(home, 'checkout'), { scriptsBlocked: true });
      const [dataDir, temporary] = [join(checkout, '.assay'), join(home, 'tmp')];
      await mkdir(temporary);
      execFileSync('chmod', ['-R', 'go-rwx', home]);
      const { native, stop } = await expectToRun(checkout, dataDir, { env: { TMPDIR: temporary } });
      for (const folder of [home, checkout, dataDir, join(dataDir, 'postgres')]) {
        expect(await stat(folder)).toMatchObject({ uid: 0, mode: 0o40700 });
      }
      expect(await stat(join(dataDir, 'postgres/cluster'))).toMatchObject({ uid: nobody.uid, mode: 0o40700 });
      await stop();
      expect(existsSync(native)).toBe(false);
      expect(await readdir(temporary)).toEqual([]);
    },
  );
});
