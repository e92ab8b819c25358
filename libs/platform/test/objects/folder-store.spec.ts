import { existsSync, statSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { makeDataFolder } from '../../../../test/support/data-folder.js';
import { FolderStore } from '../../src/objects/index.js';
import { storeContract } from './store-contract.js';
import { collect } from './support.js';

const scratch = makeDataFolder('assay-folder-');
afterAll(() => rm(scratch, { recursive: true }));

describe('the store contract on a folder', () => {
  const root = join(scratch, 'new folder', 'objects');
  storeContract(() => ({
    open: () => new FolderStore(root),
    unfinished: () => readdir(join(root, '.incoming')),
    remove: () => rm(root, { recursive: true }),
  }));
});

describe('FolderStore', () => {
  let root, store;
  beforeEach(async () => {
    root = await mkdtemp(join(scratch, 'objects-'));
    store = new FolderStore(root);
    await store.prepare();
  });

  it('is read in place and presigns nothing', async () => {
    await store.put('a/b', Readable.from(['text']));
    expect(await readFile(store.localPath('a/b'), 'utf8')).toBe('text');
    expect(await store.presignPut('a/c', 60)).toBeUndefined();
    expect(() => store.localPath('../a')).toThrow('not a valid object key');
  });

  it('prunes empty folders without failing the puts that race with it', async () => {
    const churn = async (_, worker) => {
      for (let round = 0; round < 50; round++) {
        await store.put(`a/b/c/${worker}`, Readable.from(['x']));
        expect(await store.size(`a/b/c/${worker}`)).toBe(1);
        await store.delete([`a/b/c/${worker}`]);
      }
    };
    await Promise.all(Array.from({ length: 4 }, churn));
    expect(await readdir(root)).toEqual(['.incoming']);
  });

  const otherDevice = ['/dev/shm', tmpdir()].find(
    (path) => existsSync(path) && statSync(path).dev !== statSync(scratch).dev,
  );
  (otherDevice ? it : it.skip)('copies a file from another device', async () => {
    const other = await mkdtemp(join(otherDevice, 'assay-'));
    try {
      await writeFile(join(other, 'file'), 'far');
      expect(await store.putFile('a/b', join(other, 'file'))).toBe(3);
      expect(await readFile(store.localPath('a/b'), 'utf8')).toBe('far');
    } finally {
      await rm(other, { recursive: true });
    }
  });

  it('is unavailable, not empty, while its folder is gone, and leaves the source open', async () => {
    await rename(root, `${root}-away`);
    const source = new PassThrough();
    source.write('x');
    const calls = [
      store.put('a/b', source),
      store.get('a/b'),
      store.size('a/b'),
      collect(store.list('a/')),
      store.delete(['a/b']),
    ];
    for (const { reason } of await Promise.allSettled(calls)) {
      expect(reason).toMatchObject({ code: 'UNAVAILABLE', cause: { code: 'ENOENT' } });
      expect(reason.message).not.toContain(scratch);
    }
    expect(source.destroyed).toBe(false);
    expect(existsSync(root)).toBe(false);
  });
});
