import { createCipheriv, createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'minio';
import { S3Store } from '../../src/objects/index.js';

export const MIB = 2 ** 20;

/** The same patternless bytes on every run. */
export const noise = (size) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));

export const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const readAll = async (stream) => Buffer.concat(await collect(stream));

export async function until(condition) {
  for (let attempt = 0; !(await condition()); attempt++) {
    if (attempt === 1500) throw new Error(`Never became true: ${condition}`);
    await sleep(20);
  }
}

const { S3_ENDPOINT: endpoint, S3_ACCESS_KEY: accessKey, S3_SECRET_KEY: secretKey } = process.env;

export function freshBucket() {
  const bucket = `assay-test-${randomUUID()}`;
  const settings = { endpoint, accessKey, secretKey, bucket, region: process.env.S3_REGION ?? 'us-east-1' };
  const url = new URL(endpoint);
  const client = new Client({
    ...settings,
    endPoint: url.hostname,
    port: Number(url.port),
    useSSL: url.protocol === 'https:',
  });
  const unfinished = async () => (await client.listIncompleteUploadsQuery(bucket, '', '', '', '')).uploads;
  async function remove() {
    for (const { key, uploadId } of await unfinished())
      await client.abortMultipartUpload(bucket, key, uploadId);
    const objects = await collect(client.listObjectsV2(bucket, '', true));
    await client.removeObjects(
      bucket,
      objects.map(({ name }) => name),
    );
    await client.removeBucket(bucket);
  }
  return { settings, client, unfinished, remove, open: () => new S3Store(settings) };
}

/** A loopback TCP server that drops its connections when closed. */
export async function listen(onConnection) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => {}));
    onConnection(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { endpoint: `http://127.0.0.1:${server.address().port}`, close };
}

/** A relay to the S3 server. `fault` runs once, when `budget` more bytes have passed in either direction. */
export async function faultyRelay() {
  const { hostname, port } = new URL(endpoint);
  const relay = { budget: Infinity, fault: undefined };
  const server = await listen((client) => {
    const upstream = connect(Number(port), hostname).on('error', () => {});
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from.pipe(to);
      from.on('close', () => to.destroy());
      from.on('data', ({ length }) => {
        if ((relay.budget -= length) > 0) return;
        relay.budget = Infinity;
        relay.fault(from);
      });
    }
  });
  return Object.assign(relay, server);
}
