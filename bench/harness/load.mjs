// A light HTTP load generator. Node's own client would cost as much as the server, on the same cores.
import { Buffer } from 'node:buffer';
import { connect } from 'node:net';

const CONNECTIONS = 16;
const MAX_REQUESTS = 1_000_000;
const IDLE_TIMEOUT_MS = 10_000;

/** Posts the same body for some seconds, on each connection as soon as it has its last response. */
export async function applyLoad(address, { key, body }, seconds) {
  const { hostname, host, port, pathname } = new URL(address);
  const request = Buffer.from(
    `POST ${pathname} HTTP/1.1\r\nHost: ${host}\r\nAuthorization: Bearer ${key}\r\n` +
      `Content-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
  );
  const [latencies, responses] = [[], new Set()];
  const start = performance.now();
  const drive = (resolve, reject) => {
    const socket = connect({ host: hostname, port, noDelay: true, timeout: IDLE_TIMEOUT_MS }).setEncoding(
      'latin1',
    );
    let [received, sentAt] = ['', 0];
    const send = () => {
      [received, sentAt] = ['', performance.now()];
      if (sentAt - start < seconds * 1000 && latencies.length < MAX_REQUESTS) return socket.write(request);
      resolve();
      socket.destroy();
    };
    socket.on('connect', send).on('error', reject);
    socket
      .on('timeout', () => socket.destroy())
      .on('close', () => reject(new Error('A request got no response.')));
    socket.on('data', (text) => {
      received += text;
      const bodyStart = received.indexOf('\r\n\r\n') + 4;
      if (bodyStart < 4 || received.length < bodyStart + Number(/content-length: (\d+)/i.exec(received)?.[1]))
        return;
      if (!received.startsWith('HTTP/1.1 2'))
        return socket.destroy(new Error(`A request failed: ${received}`));
      latencies.push(performance.now() - sentAt);
      responses.add(received.slice(bodyStart));
      send();
    });
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise(drive)));
  const perSecond = (1000 * latencies.length) / (performance.now() - start);
  latencies.sort((a, b) => a - b);
  return { perSecond, p99Ms: latencies[Math.ceil(0.99 * latencies.length) - 1], responses: [...responses] };
}
