import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { copyCheckout } from '../../support/checkout.js';
import { eventually } from '../../support/client.js';
import { descendantsOf, runningProcesses } from '../../support/processes.js';

const SERVICE_FILE = 'apps/api/src/start-api.ts';

let copy;
let dev;
let output = '';
let origin;
let key;

const count = (text) => output.split(text).length - 1;
const untilPrinted = (text, times = 1) =>
  eventually(() => {
    if (count(text) < times) throw new Error(`"${text}" was not printed ${times} times:\n${output}`);
  });

/** Saves the checkout's version of a service file in the copy, with a line added. */
const saveServiceWith = (line) =>
  writeFileSync(join(copy, SERVICE_FILE), `${readFileSync(SERVICE_FILE, 'utf8')}\n${line}\n`);

beforeAll(async () => {
  copy = copyCheckout();
  dev = spawn(process.execPath, [join(copy, 'scripts/dev.mjs')], {
    // It must ignore the last two. Were it to use either, it could not start.
    env: { PATH: process.env.PATH, PORT: '0', HOST: 'not a host', DATABASE_URL: 'not a URL' },
    // A process group, like a command in a terminal.
    detached: true,
  });
  for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (text) => (output += text));
  await untilPrinted('Watching for changes');
  [, origin, key] = /(http:\S+)\/#key=(\S+)/.exec(output);
});

afterAll(async () => {
  if (dev?.kill()) await once(dev, 'exit');
  rmSync(copy, { recursive: true, force: true });
});

const getDatasets = () => fetch(`${origin}/v1/datasets`, { headers: { authorization: `Bearer ${key}` } });

it('serves the console on loopback, and proxies REST, GraphQL and its WebSocket with the printed key', async () => {
  expect(new URL(origin).hostname).toBe('127.0.0.1');
  expect(output).toContain('Assay is ready at http://127.0.0.1:');
  expect(await (await fetch(`${origin}/jobs/new`)).text()).toContain('/@vite/client');
  expect(await (await fetch(`${origin}/graphiql`)).text()).toContain('<title>GraphiQL');
  expect(await (await getDatasets()).json()).toMatchObject({ items: [] });

  const query = '{ viewer { key { role } } }';
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
  const expected = { data: { viewer: { key: { role: 'ADMIN' } } } };
  const body = JSON.stringify({ query });
  expect(await (await fetch(`${origin}/graphql`, { method: 'POST', headers, body })).json()).toEqual(
    expected,
  );
  const socket = createClient({
    url: `${origin.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: { Authorization: `Bearer ${key}` },
  });
  expect((await socket.iterate({ query }).next()).value).toEqual(expected);
  await socket.dispose();
});

it.each(['styles/index.css', 'ui/simple-table.tsx'])(
  'hot-reloads %s, and leaves the service running',
  async (file) => {
    const path = `/src/${file}`;
    const messages = [];
    const socket = new WebSocket(origin.replace('http', 'ws'), 'vite-hmr');
    socket.on('message', (text) => messages.push(JSON.parse(text)));
    await once(socket, 'open');
    // Vite tracks only the modules that have been requested.
    await (await fetch(origin + path)).text();

    for (const edited of ['/src/reference/openapi.ts', path])
      appendFileSync(join(copy, 'apps/console', edited), '/* edited */\n');
    const update = { type: 'update', updates: [expect.objectContaining({ path })] };
    await eventually(() => expect(messages).toContainEqual(update));
    socket.close();
    expect((await getDatasets()).status).toBe(200);
    expect(output).not.toContain('restarting');
  },
);

it('shows a build error, and keeps running', async () => {
  saveServiceWith('const broken = ;');
  await untilPrinted('The build failed');
  expect(output).toContain('const broken = ;');
  const response = await getDatasets();
  expect([response.status, (await response.json()).code]).toEqual([503, 'UNAVAILABLE']);
});

it('recovers at the next save, and does not lose one made during the build', async () => {
  const builds = count('Building…');
  saveServiceWith("console.log('first edit');");
  await untilPrinted('Building…', builds + 1);
  saveServiceWith("console.log('second edit');");
  // A request waits for the restart.
  expect((await getDatasets()).status).toBe(200);
  await untilPrinted('second edit');
  expect(count('Building…')).toBe(builds + 2);
});

it('leaves no process behind after Ctrl-C', async () => {
  const started = descendantsOf(dev.pid);
  // The service and PostgreSQL, at least.
  expect(started.length).toBeGreaterThan(2);
  process.kill(-dev.pid, 'SIGINT');
  expect(await once(dev, 'exit')).toEqual([0, null]);
  await eventually(() => expect(runningProcesses().filter(({ pid }) => started.includes(pid))).toEqual([]));
});
