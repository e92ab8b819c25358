import { existsSync, mkdtempSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { FolderStore, ObjectCache, ObjectNotFoundError } from '../../src/objects/index.js';
import { until } from './support.js';

/** A real store that must be downloaded from. A test can put its own stream in an object's place. */
class RemoteFolder extends FolderStore {
  gets = [];
  streams = new Map();

  asRemote() {
    const get = async (key) => {
      this.gets.push(key);
      return this.streams.get(key) ?? this.get(key);
    };
    return { get, localPath: () => undefined };
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'assay-cache-'));
afterAll(() => rm(scratch, { recursive: true }));

describe('ObjectCache', () => {
  let store, folder, cache;
  const fileCount = async () => (await readdir(folder)).length;
  const use = async (...keys) => (await cache.acquire(keys)).release();
  const slowObject = (key) => store.streams.set(key, new PassThrough()).get(key);

  beforeEach(async () => {
    store = new RemoteFolder(await mkdtemp(join(scratch, 'store-')));
    await store.prepare();
    for (const key of 'abcdef') await store.put(key, Readable.from([key.repeat(10)]));
    folder = await mkdtemp(join(scratch, 'cache-'));
    cache = new ObjectCache(store.asRemote(), folder, 25);
  });

  it('keeps a file that was made here within the same limit, and forgets one that could not be made', async () => {
    let makes = 0;
    const make = async () => {
      const path = join(scratch, `made-${makes++}`);
      return writeFile(path, 'm'.repeat(10)).then(() => path);
    };
    await expect(cache.acquireMade('m', () => Promise.reject(new Error('cancelled')))).rejects.toThrow(
      'cancelled',
    );
    (await cache.acquireMade('m', make)).release();
    const { paths, release } = await cache.acquireMade('m', make);
    expect([makes, await readFile(paths[0], 'utf8')]).toEqual([1, 'm'.repeat(10)]);
    release();
    await use('a', 'b');
    await until(() => !existsSync(paths[0]));
    expect([cache.has('a'), cache.has('c')]).toEqual([true, false]);
  });

  it("uses a folder store's files in place", async () => {
    const local = new ObjectCache(store, folder, 0);
    const { paths, release } = await local.acquire(['a']);
    release();
    expect(paths).toEqual([store.localPath('a')]);
    expect(existsSync(paths[0])).toBe(true);
    await expect(local.acquire(['none'])).rejects.toBeInstanceOf(ObjectNotFoundError);
  });

  it('evicts the least recently used', async () => {
    for (const key of 'abacab') await use(key);
    expect(store.gets).toEqual([...'abcb']);
    await until(async () => (await fileCount()) === 2);
  });

  it('keeps pinned files beyond the limit, however often another holder releases', async () => {
    const keys = [...'abcdefa'];
    const held = await cache.acquire(keys);
    const other = await cache.acquire(keys);
    other.release();
    other.release();
    await use('b');
    const texts = await Promise.all(held.paths.map((path) => readFile(path, 'utf8')));
    expect(texts).toEqual(keys.map((key) => key.repeat(10)));
    expect(store.gets).toHaveLength(6);
    held.release();
    await until(async () => (await fileCount()) === 2);
  });

  it("shares one download, which survives one caller's abort", async () => {
    const stream = slowObject('slow');
    const cancel = new AbortController();
    const [first, second] = [cache.acquire(['slow'], cancel.signal), cache.acquire(['slow'])];
    await until(fileCount);
    cancel.abort(new Error('cancelled'));
    await expect(first).rejects.toThrow('cancelled');
    stream.end('whole');
    expect(await readFile((await second).paths[0], 'utf8')).toBe('whole');
    expect(store.gets).toEqual(['slow']);
  });

  it('stops a download that no one waits for', async () => {
    const stream = slowObject('slow');
    const cancel = new AbortController();
    const result = cache.acquire(['slow'], cancel.signal);
    await until(fileCount);
    cancel.abort(new Error('cancelled'));
    await expect(result).rejects.toThrow('cancelled');
    await until(async () => stream.destroyed && (await fileCount()) === 0);
  });

  it('keeps nothing of a cut-off download, and tries again next time', async () => {
    const stream = slowObject('a');
    const result = cache.acquire(['a']);
    stream.write('half');
    await until(fileCount);
    stream.destroy(new Error('reset'));
    await expect(result).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    expect(await fileCount()).toBe(0);
    store.streams.clear();
    expect(await readFile((await cache.acquire(['a'])).paths[0], 'utf8')).toBe('aaaaaaaaaa');
  });

  it('unpins the other keys when one is absent', async () => {
    await use('a', 'b');
    await expect(cache.acquire(['a', 'b', 'none'])).rejects.toBeInstanceOf(ObjectNotFoundError);
    await use('c', 'd');
    await until(async () => (await fileCount()) === 2);
  });

  it('fetches again a file that was deleted from outside', async () => {
    await use('a');
    await rm(folder, { recursive: true });
    expect(await readFile((await cache.acquire(['a'])).paths[0], 'utf8')).toBe('aaaaaaaaaa');
  });

  it("removes an earlier process's copies, and nothing else", async () => {
    const { paths } = await cache.acquire(['a']);
    await writeFile(join(folder, 'notes'), '');
    await new ObjectCache(store.asRemote(), folder, 25).acquire(['b']);
    expect([paths[0], join(folder, 'notes')].map(existsSync)).toEqual([false, true]);
  });
});
