import { PassThrough, Readable } from 'node:stream';
import { S3Store } from '../../src/objects/index.js';
import { MAX_PARTS, partSize } from '../../src/objects/s3-write.js';
import { collect, listen, MIB, noise } from './support.js';

const bytes = noise(20 * MIB);

describe('S3Store', () => {
  const settings = {
    accessKey: 'access',
    secretKey: 'secret',
    bucket: 'bucket',
    region: 'us-east-1',
    timeoutMs: 200,
  };
  const respond = (text) => (socket) => socket.once('data', () => socket.write(text));

  it.concurrent.each([
    ['is down', undefined],
    ['never responds', () => {}],
    ['drops connections', (socket) => socket.destroy()],
    ['returns 503', respond('HTTP/1.1 503 Busy\r\ncontent-length: 0\r\nconnection: close\r\n\r\n')],
    [
      'stalls in an error body',
      respond('HTTP/1.1 400 Bad\r\ncontent-length: 9\r\nconnection: close\r\n\r\n<'),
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
