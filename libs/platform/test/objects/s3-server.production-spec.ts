import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ObjectCache, S3Store } from '../../src/objects/index.js';
import { storeContract } from './store-contract.js';
import { digest, faultyRelay, freshBucket, MIB, noise, readAll } from './support.js';

const bytes = noise(20 * MIB);

describe('the store contract on S3', () => storeContract(freshBucket));

describe('S3Store on a real server', () => {
  let bucket, relay, store;
  beforeAll(async () => {
    bucket = freshBucket();
    relay = await faultyRelay();
    store = new S3Store({ ...bucket.settings, endpoint: relay.endpoint, timeoutMs: 1500 });
    await bucket.open().prepare();
    await bucket.open().put('big', Readable.from([bytes]));
  });
  afterAll(async () => {
    relay.close();
    await bucket.remove();
  });

  it('presigns for the public endpoint', async () => {
    const signer = new S3Store({ ...bucket.settings, publicEndpoint: relay.endpoint });
    const url = await signer.presignPut('direct/a b', 60);
    expect(new URL(url).origin).toBe(relay.endpoint);
    expect((await fetch(url, { method: 'PUT', body: 'direct' })).status).toBe(200);
    expect(await store.size('direct/a b')).toBe(6);
  });

  it('sends a part again when its connection breaks', async () => {
    Object.assign(relay, { budget: 10 * MIB, fault: (socket) => socket.destroy() });
    await store.put('retried', Readable.from([bytes]));
    expect(relay.budget).toBe(Infinity);
    expect(digest(await readAll(await store.get('retried')))).toBe(digest(bytes));
  });

  it('gives up on a part that stalls, and aborts the upload', async () => {
    Object.assign(relay, { budget: MIB, fault: (socket) => socket.unpipe() });
    await expect(store.put('stalled', Readable.from([bytes]))).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    expect(await bucket.unfinished()).toEqual([]);
  });

  it.each(['destroy', 'unpipe'])('fails a download whose connection is hit by %s', async (action) => {
    Object.assign(relay, { budget: MIB, fault: (socket) => socket[action]() });
    await expect(store.get('big').then(readAll)).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  });

  it('waits for a slow reader', async () => {
    const download = await store.get('big');
    await once(download, 'readable');
    await sleep(2000);
    expect(digest(await readAll(download))).toBe(digest(bytes));
  });

  it('leaves the uploads of others in a shared bucket', async () => {
    await bucket.client.initiateNewMultipartUpload(bucket.settings.bucket, 'theirs/a', {});
    await store.discardAbandonedWrites(new Date(Date.now() + 60_000));
    expect(await bucket.unfinished()).toMatchObject([{ key: 'theirs/a' }]);
  });

  it('names wrong credentials as the cause', async () => {
    const stranger = new S3Store({ ...bucket.settings, secretKey: 'wrong' });
    await expect(stranger.prepare()).rejects.toThrow('credentials');
  });

  it('does not take a missing bucket for a missing object', async () => {
    const missing = freshBucket().open();
    await expect(missing.get('a')).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    await expect(missing.size('a')).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  });
});

describe('ObjectCache on S3', () => {
  const scratch = mkdtempSync(join(tmpdir(), 'assay-cache-'));
  afterAll(() => rm(scratch, { recursive: true }));

  it('downloads an object and keeps its extension', async () => {
    const bucket = freshBucket();
    const store = bucket.open();
    await store.prepare();
    try {
      const bytes = noise(MIB);
      await store.put('a/[x]*.parquet', Readable.from([bytes]));
      const { paths } = await new ObjectCache(store, join(scratch, 'new'), MIB).acquire(['a/[x]*.parquet']);
      expect(paths[0]).toMatch(/\/[\w-]+\.parquet$/);
      expect(digest(await readFile(paths[0]))).toBe(digest(bytes));
    } finally {
      await bucket.remove();
    }
  });
});
