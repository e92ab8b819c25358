import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A loopback address for a server, which a test can cut off or point at another server. */
export async function startRelay(url) {
  const sockets = new Set();
  let target = new URL(url);
  const relay = createServer({ noDelay: true }, (client) => {
    if (!target) return client.destroy();
    const server = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on('error', () => [client, server].forEach((end) => end.destroy()));
      socket.on('close', () => sockets.delete(socket));
    }
    return client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    url: Object.assign(new URL(url), { hostname: '127.0.0.1', port: relay.address().port }).href.replace(
      /\/$/,
      '',
    ),
    cut() {
      target = undefined;
      sockets.forEach((socket) => socket.destroy());
    },
    restore: (next = url) => void (target = new URL(next)),
  };
}
