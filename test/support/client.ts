import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import request from 'supertest';
import WebSocket from 'ws';
import { ADMIN_KEY } from './service.js';

export const sharedService = () => JSON.parse(process.env.ASSAY_TEST_SERVICE);

/** The public API, as the holder of one key. */
export class Client {
  constructor(
    public service,
    public key,
    public projectId = undefined,
  ) {}

  static operator(service = sharedService()) {
    return new Client(service, ADMIN_KEY);
  }

  /** The admin of a new, empty project. */
  static async ofNewProject(service = sharedService()) {
    const operator = Client.operator(service);
    const { body: project } = await operator.post('/v1/projects', { name: randomUUID() }).expect(201);
    const { body: key } = await operator.post('/v1/keys', { role: 'ADMIN', project: project.id }).expect(201);
    return new Client(service, key.secret, project.id);
  }

  async withRole(role) {
    const { body } = await this.post('/v1/keys', { role }).expect(201);
    return Object.assign(new Client(this.service, body.secret, this.projectId), { keyId: body.id });
  }

  call(method, path) {
    const call = request(this.service.url)[method](path);
    return this.key ? call.set('Authorization', `Bearer ${this.key}`) : call;
  }

  get = (path) => this.call('get', path);
  delete = (path) => this.call('delete', path);
  post = (path, body = undefined) => this.call('post', path).send(body);

  async read(path) {
    return (await this.get(path).expect(200)).body;
  }

  sendFile(query, content) {
    return this.call('post', '/v1/datasets')
      .query(query)
      .type('application/octet-stream')
      .send(Buffer.from(content));
  }

  /** Uploads a file and returns its dataset. */
  async upload(name, content, options = {}) {
    return succeeded((await this.sendFile({ name, wait: 60, ...options }, content)).body).result;
  }

  /** Runs a job to its end, whichever that is. */
  async submit(spec) {
    const { status, body } = await this.post('/v1/jobs?wait=60', spec);
    if (status >= 400) throw new Error(`The job was refused: ${JSON.stringify(body)}`);
    return body;
  }

  async run(spec) {
    return succeeded(await this.submit(spec));
  }

  async rows(ref) {
    return (await this.read(`/v1/datasets/${encodeURIComponent(ref)}/rows?limit=10000`)).rows;
  }

  async download(path) {
    return (await this.get(path).responseType('blob').expect(200)).body;
  }

  graphql(query, variables = undefined) {
    return this.post('/graphql', { query, variables });
  }

  /** The data of a GraphQL operation that must have no errors. */
  async data(query, variables = undefined) {
    const { body } = await this.graphql(query, variables);
    expect(body.errors).toBeUndefined();
    return body.data;
  }

  async *subscribe(query, variables = undefined) {
    const socket = createClient({
      url: `${this.service.url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: this.key ? { Authorization: `Bearer ${this.key}` } : {},
      retryAttempts: 0,
    });
    try {
      yield* socket.iterate({ query, variables });
    } finally {
      await Promise.resolve(socket.dispose()).catch(() => undefined);
    }
  }
}

function succeeded(job) {
  if (job.status !== 'SUCCEEDED') throw new Error(`The job did not succeed: ${JSON.stringify(job)}`);
  return job;
}

export function expectProblem(response, status, code, detail = /./) {
  expect(response.body).toMatchObject({ status, code, detail: expect.stringMatching(detail) });
  expect(response.status).toBe(status);
  expect(response.type).toBe('application/problem+json');
}

/** Repeats a check until it passes. The deadline only ends a test that would hang. */
export async function eventually(check, { timeoutMs = 60_000, pauseMs = 50 } = {}) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(pauseMs);
    }
  }
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
