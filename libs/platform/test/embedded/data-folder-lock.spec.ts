import { readdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { lockDataFolder } from '../../src/embedded/index.js';
import { launch, makeCheckout, scratchFolder } from './support.js';

const scratch = scratchFolder();
const checkout = join(scratch, 'checkout');
beforeAll(() => makeCheckout(checkout));

async function holderOf(dataDir) {
  const holder = launch(checkout, dataDir, { mode: 'lock-only' });
  expect(await holder.started()).toEqual({ ready: true });
  return holder;
}

describe('lockDataFolder', () => {
  it('refuses a second instance, even of a frozen holder, until the first releases the lock', async () => {
    const dataDir = join(scratch, 'a long name '.repeat(15));
    const holder = await holderOf(dataDir);
    process.kill(holder.pid, 'SIGSTOP');
    const error = await lockDataFolder(dataDir).catch((error) => error);
    process.kill(holder.pid, 'SIGCONT');
    expect(error.message).toContain(
      `Another Assay instance (process ${holder.pid}) is using the data folder ${dataDir}`,
    );
    await holder.stop();
    await (await lockDataFolder(dataDir)).release();
    expect(await readdir(join(dataDir, 'lock'))).toEqual([]);
  });

  it("gives a killed holder's lock to exactly one of many, though its pid is in use again", async () => {
    const dataDir = join(scratch, 'killed');
    const folder = join(dataDir, 'lock');
    await (await holderOf(dataDir)).kill();
    const [stale] = await readdir(folder);
    await rename(join(folder, stale), join(folder, stale.replace(/^\d+/, process.pid)));
    const results = await Promise.allSettled(Array.from({ length: 8 }, () => lockDataFolder(dataDir)));
    const winners = results.filter(({ status }) => status === 'fulfilled');
    expect(winners).toHaveLength(1);
    await winners[0].value.release();
    expect(await readdir(folder)).toEqual([]);
  });

  it('names the setting to change when the folder cannot be made', async () => {
    await writeFile(join(scratch, 'file'), '');
    await expect(lockDataFolder(join(scratch, 'file'))).rejects.toThrow(/Cannot lock.*ASSAY_DATA_DIR/);
  });
});
