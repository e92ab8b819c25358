import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { S3Store } from '../../src/objects/index.js';
import { MAX_PARTS, partSize } from '../../src/objects/s3-write.js';
import { storeContract } from './store-contract.js';
import {
  collect,
  describeWithS3,
  digest,
  faultyRelay,
  freshBucket,
  listen,
  MIB,
  noise,
  readAll,
} from './support.js';

const bytes = noise(20 * MIB);

describeWithS3('the store contract on S3', () => storeContract(freshBucket));

describeWithS3('S3Store on a real server', () => {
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

describe('S3Store', () => {
  const settings = {
    accessKey: 'access',
    secretKey: 'secret',
    bucket: 'bucket',
    region: 'us-east-1',
    timeoutMs: 200,
  };
  const answer = (text) => (socket) => socket.once('data', () => socket.write(text));

  it.concurrent.each([
    ['is down', undefined],
    ['never answers', () => {}],
    ['drops connections', (socket) => socket.destroy()],
    ['answers 503', answer('HTTP/1.1 503 Busy\r\ncontent-length: 0\r\nconnection: close\r\n\r\n')],
    [
      'stalls in an error body',
      answer('HTTP/1.1 400 Bad\r\ncontent-length: 9\r\nconnection: close\r\n\r\n<'),
    ],
  ])('is unavailable when the server %s, and leaves the source open', async (_name, onConnection) => {
    const server = await listen(onConnection);
    if (!onConnection) server.close();
    const store = new S3Store({ ...settings, endpoint: server.endpoint });
    const source = new PassThrough();
    source.write(bytes);
    const results = await Promise.allSettled([
      store.prepare(),
      store.check(),
      store.put('a', source),
      store.put('a', Readable.from(['small'])),
      store.get('a'),
      store.size('a'),
      collect(store.list('a/')),
      store.delete(['a']),
      store.discardAbandonedWrites(new Date()),
    ]);
    server.close();
    for (const { reason } of results) {
      expect(reason).toMatchObject({ code: 'UNAVAILABLE', cause: expect.anything() });
      expect(reason.message).not.toMatch(/127\.0\.0\.1|secret/);
    }
    expect(source.destroyed).toBe(false);
  });

  it("reports the source's failure without waiting for a server that hangs", async () => {
    const source = new PassThrough();
    const error = new Error('cut off');
    const server = await listen(() => source.destroy(error));
    const store = new S3Store({ ...settings, endpoint: server.endpoint, timeoutMs: 3_600_000 });
    source.write(bytes);
    await expect(store.put('a', source)).rejects.toBe(error);
    server.close();
  });

  it.each(['127.0.0.1:9', 'ftp://127.0.0.1:9', 'http://127.0.0.1:9/path'])(
    'refuses the endpoint %s',
    (endpoint) => {
      expect(() => new S3Store({ ...settings, endpoint })).toThrow('URL with no path');
    },
  );

  it("fits 484 GiB in S3's 10,000 parts of at least 5 MiB", () => {
    const sizes = Array.from({ length: MAX_PARTS }, (_, i) => partSize(i + 1));
    expect(sizes).toHaveLength(10_000);
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(5 * MIB);
    expect(Math.floor(sizes.reduce((sum, size) => sum + size) / 2 ** 30)).toBe(484);
  });
});
