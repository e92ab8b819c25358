import { once } from 'node:events';
import { mkdtemp, rm, utimes, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ObjectNotFoundError } from '../../src/objects/index.js';
import { collect, digest, MIB, noise, readAll, until } from './support.js';

/** What every store must do. The fixture gives `open()`, `unfinished()` writes, and `remove()`. */
export function storeContract(makeFixture) {
  const big = noise(25 * MIB + 3);
  let fixture, store, scratch;
  const putText = (key, text = key) => store.put(key, Readable.from([text]));
  const keysUnder = async (prefix) => (await collect(store.list(prefix))).map(({ key }) => key).sort();

  async function startWrite(key) {
    const source = new PassThrough();
    const result = store.put(key, source).catch((error) => error);
    source.write(big.subarray(0, 9 * MIB));
    await until(async () => (await fixture.unfinished()).length > 0);
    return { source, result };
  }

  beforeAll(async () => {
    scratch = await mkdtemp(join(tmpdir(), 'assay-contract-'));
    fixture = await makeFixture();
    store = fixture.open();
    await expect(store.check()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    await Promise.all(Array.from({ length: 4 }, () => fixture.open().prepare()));
    await store.check();
  });
  afterEach(async () => expect(await fixture.unfinished()).toEqual([]));
  afterAll(() => Promise.all([fixture.remove(), rm(scratch, { recursive: true })]));

  it.each([0, 1, 8 * MIB, 8 * MIB + 1, 16 * MIB, big.length])('stores a stream of %d bytes', async (size) => {
    const bytes = big.subarray(0, size);
    const step = 700_001;
    const chunks = Array.from({ length: Math.ceil(size / step) }, (_, i) =>
      bytes.subarray(i * step, (i + 1) * step),
    );
    expect(await store.put('sizes/a', Readable.from(chunks))).toBe(size);
    expect(await store.size('sizes/a')).toBe(size);
    expect(digest(await readAll(await store.get('sizes/a')))).toBe(digest(bytes));
  });

  it.each([0, 9 * MIB])('stores a file of %d bytes, dated at its arrival', async (size) => {
    const path = join(scratch, 'file');
    await writeFile(path, big.subarray(0, size));
    await utimes(path, 0, 0);
    expect(await store.putFile('files/a', path)).toBe(size);
    expect(digest(await readAll(await store.get('files/a')))).toBe(digest(big.subarray(0, size)));
    const [object] = await collect(store.list('files/'));
    expect(object).toMatchObject({ key: 'files/a', size });
    expect(object.modifiedAt.getFullYear()).toBeGreaterThan(2000);
  });

  it.each([0, 2])('stores nothing of a file when cancelled after %d ms', async (delay) => {
    const path = join(scratch, 'cancelled');
    await writeFile(path, big);
    const cancel = new AbortController();
    const reason = new Error('cancelled');
    const result = store.putFile('cancelled/a', path, cancel.signal).catch((error) => error);
    if (delay) await sleep(delay);
    cancel.abort(reason);
    // A local disk may be done first.
    const outcome = await result;
    if (delay && outcome === big.length) return expect(await store.size('cancelled/a')).toBe(big.length);
    expect(outcome).toBe(reason);
    expect(await store.size('cancelled/a')).toBeUndefined();
  });

  it("rejects with the source's own error and leaves nothing", async () => {
    const { source, result } = await startWrite('broken/a');
    expect(await keysUnder('broken/')).toEqual([]);
    const error = new Error('cut off');
    source.destroy(error);
    expect(await result).toBe(error);
    expect(await store.size('broken/a')).toBeUndefined();
  });

  it('rejects when the source is destroyed without an error', async () => {
    const { source, result } = await startWrite('broken/b');
    source.destroy();
    expect(await result).toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
    expect(await store.size('broken/b')).toBeUndefined();
  });

  it('rejects a source that failed before the call, and keeps the earlier object', async () => {
    await putText('broken/c', 'whole');
    const error = new Error('early');
    const source = new PassThrough().destroy(error);
    await once(source, 'error');
    await expect(store.put('broken/c', source)).rejects.toBe(error);
    expect(await store.size('broken/c')).toBe(5);
  });

  it('reports absent objects, also where a key is a prefix or lies below an object', async () => {
    await putText('absent/a/b');
    for (const key of ['absent/none', 'absent/a', 'absent/a/b/c']) {
      expect(await store.size(key)).toBeUndefined();
      await expect(store.get(key)).rejects.toBeInstanceOf(ObjectNotFoundError);
      await store.delete([key]);
    }
    await store.delete([]);
    await store.deletePrefix('absent/a/b/');
    expect(await keysUnder('absent/')).toEqual(['absent/a/b']);
  });

  it('keeps odd names as they are', async () => {
    const keys = ['a b+c', '100%25', 'é漢😀', `<&>"'`, '?x=1#y', '007', '..a', '__proto__'].map(
      (name) => `odd +/${name}`,
    );
    for (const key of keys) await putText(key);
    expect(await keysUnder('odd +/')).toEqual(keys.toSorted());
    for (const key of keys) expect(String(await readAll(await store.get(key)))).toBe(key);
    await store.delete(keys);
    expect(await keysUnder('odd +/')).toEqual([]);
  });

  it('lists and deletes more than a page of objects, and nothing beside them', async () => {
    const keys = Array.from({ length: 1010 }, (_, i) => `many/${i % 3}/deep/${i}`);
    for (let i = 0; i < keys.length; i += 50)
      await Promise.all(keys.slice(i, i + 50).map((key) => putText(key)));
    await putText('many-more/a');
    expect(await keysUnder('many/')).toEqual(keys.toSorted());
    await store.deletePrefix('many/');
    expect(await keysUnder('many/')).toEqual([]);
    expect(await keysUnder('many-more/')).toEqual(['many-more/a']);
  });

  it.each(['', '/a', '../a', 'a/../../b', 'a//b', 'a/./b', 'a\\b', 'a\0', '.incoming/a', 'é'.repeat(128)])(
    'refuses the key %j',
    async (key) => {
      const calls = [
        putText(key),
        store.putFile(key, join(scratch, 'none')),
        store.get(key),
        store.size(key),
        store.delete([key]),
        store.deletePrefix(`${key}/`),
        keysUnder(`${key}/`),
      ];
      for (const { reason } of await Promise.allSettled(calls))
        expect(reason).toMatchObject({ code: 'INVALID_REQUEST' });
    },
  );

  it('refuses a prefix that does not end with a slash', async () => {
    await expect(store.deletePrefix('many')).rejects.toMatchObject({ code: 'INVALID_REQUEST' });
  });

  it('discards an idle write, which then fails', async () => {
    const { source, result } = await startWrite('projects/p/idle');
    await until(async () => {
      await store.discardAbandonedWrites(new Date(Date.now() + 60_000));
      return (await fixture.unfinished()).length === 0;
    });
    source.end();
    expect(await result).toMatchObject({ code: 'UNAVAILABLE' });
    expect(await store.size('projects/p/idle')).toBeUndefined();
  });

  it('keeps an old write that still makes progress', async () => {
    const { source, result } = await startWrite('projects/p/busy');
    await sleep(50);
    const before = new Date();
    // Some servers keep times in whole seconds.
    await sleep(1050);
    // The last write is taken only once the parts before it are stored.
    for (const bytes of [big, big.subarray(0, MIB), big.subarray(0, MIB)]) {
      if (!source.write(bytes)) await once(source, 'drain');
    }
    await store.discardAbandonedWrites(before);
    source.end();
    expect(await result).toBe(11 * MIB + big.length);
  });
}
