import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Client, eventually, expectProblem } from '../../support/client.js';
import { databaseUrlOf, objectKeys, sql } from '../../support/internals.js';
import { ADMIN_KEY, launch, startService } from '../../support/service.js';
import { ENDLESS, homes, PRICE_MODEL } from '../../support/tables.js';

const selecting = (value) => ({ query: { sql: `SELECT ${value} AS n`, tables: [] } });

const received = [];
const receiver = createServer(async (request, response) => {
  received.push({ path: request.url, headers: request.headers, body: await text(request) });
  const redirect = { '/allowed/moved': '/allowed/there', '/allowed/astray': '/private' }[request.url];
  const isFirstTry =
    request.url === '/allowed/flaky' && received.filter(({ path }) => path === request.url).length === 1;
  response.writeHead(redirect ? 307 : isFirstTry ? 500 : 204, redirect && { location: redirect }).end();
});

let service, api, hooks;
beforeAll(async () => {
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  hooks = `http://127.0.0.1:${receiver.address().port}`;
  service = await startService({
    ASSAY_WEBHOOK_ALLOW_LIST: `${hooks}/allowed`,
    ASSAY_WORKER_CONCURRENCY: '1',
    ASSAY_COMPUTE_THREADS: '1',
    ASSAY_PROJECT_MAX_JOBS: '5',
    ASSAY_SWEEP_INTERVAL_SECONDS: '1',
  });
});
afterAll(async () => {
  await service.remove();
  receiver.close();
});
beforeEach(async () => (api = await Client.ofNewProject(service)));

const enqueue = async (spec, client = api) => (await client.post('/v1/jobs', spec).expect(202)).body.id;
const untilRunning = (id) =>
  eventually(async () => expect((await api.read(`/v1/jobs/${id}`)).status).toBe('RUNNING'));

describe('webhooks', () => {
  const hook = async (path) => (await api.post('/v1/webhooks', { url: hooks + path }).expect(201)).body;
  const at = (path) => received.filter((message) => message.path === path);

  it('are signed, and retried', async () => {
    const { secret } = await hook('/allowed/flaky');
    const job = await api.run(selecting(1));
    await eventually(() => expect(at('/allowed/flaky')).toHaveLength(2));
    const [first, { headers, body }] = at('/allowed/flaky');
    expect(headers['webhook-id']).toBe(first.headers['webhook-id']);
    expect(JSON.parse(body)).toMatchObject({
      type: 'job.ended',
      data: { id: job.id, status: 'SUCCEEDED', datasetId: job.datasetId, errorCode: null },
    });
    const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
    expect(headers['webhook-signature']).toBe(
      `v1,${createHmac('sha256', Buffer.from(secret.slice(6), 'base64'))
        .update(signed)
        .digest('base64')}`,
    );
    await eventually(async () =>
      expect((await api.read('/v1/webhooks')).items).toMatchObject([{ secret: null, lastError: null }]),
    );
  });

  it('go only where the operator allows, redirects included', async () => {
    for (const path of ['/private', '/allowed-not', '/allowed/../private', '/allowed/..%2fprivate']) {
      expectProblem(
        await api.post('/v1/webhooks', { url: hooks + path }),
        403,
        'FORBIDDEN',
        /ASSAY_WEBHOOK_ALLOW_LIST/,
      );
    }
    await hook('/allowed/moved');
    await hook('/allowed/astray');
    await api.submit(selecting("error('no')"));
    await eventually(async () => {
      expect((await api.read('/v1/webhooks')).items[0].lastError).toMatch(/redirect/);
      expect(JSON.parse(at('/allowed/there')[0].body).data).toMatchObject({
        status: 'FAILED',
        errorCode: 'INVALID_VALUE',
      });
    });
    expect(at('/private')).toEqual([]);
  });
});

it('lets one project’s backlog starve no other, and bounds it', async () => {
  const blocker = await enqueue(ENDLESS);
  await untilRunning(blocker);
  const own = [];
  for (const value of [1, 2, 3, 4]) own.push(await enqueue(selecting(value)));
  expectProblem(await api.post('/v1/jobs', selecting(5)), 429, 'QUOTA_EXCEEDED', /ASSAY_PROJECT_MAX_JOBS/);
  const other = await Client.ofNewProject(service);
  const late = await enqueue(selecting(6), other);

  const metrics = (await Client.operator(service).get('/metrics').expect(200)).text;
  expect(metrics).toContain('assay_jobs_queued{kind="QUERY"} 5\n');
  await api.post(`/v1/jobs/${blocker}/cancel`).expect(200);
  const { startedAt } = await other.read(`/v1/jobs/${late}?wait=60`);
  for (const id of own) expect((await api.read(`/v1/jobs/${id}?wait=60`)).startedAt > startedAt).toBe(true);
  const after = (await Client.operator(service).get('/metrics')).text;
  expect(after).toContain('assay_jobs_ended_total{kind="QUERY",status="CANCELLED",code=""} 1\n');
  expect(after).toMatch(/assay_job_seconds_sum\{kind="QUERY"\} \d/);
});

it('runs short jobs while training goes on', async () => {
  await api.upload('homes', homes());
  const slow = "levenshtein(repeat(region, 300000), repeat('xy', 900000))";
  const training = await enqueue({
    train: { ...PRICE_MODEL, steps: [{ derive: { name: 'area', expression: slow } }] },
  });
  await untilRunning(training);
  await api.run(selecting(7));
  expect((await api.post(`/v1/jobs/${training}/cancel`).expect(200)).body.status).toBe('CANCELLED');
});

it('deletes old jobs and old unnamed results, and nothing that has a name or a model', async () => {
  await api.upload('homes', homes());
  const copy = { transform: { dataset: 'homes', steps: [] } };
  const [unnamed, trainedOn] = [await api.run(selecting(8)), await api.run(copy)];
  await api.run({ train: { ...PRICE_MODEL, dataset: trainedOn.datasetId, name: 'kept' } });
  await api.read('/v1/datasets/homes/profile?wait=60');
  for (const [table, column] of [
    ['Job', 'endedAt'],
    ['Dataset', 'createdAt'],
    ['Model', 'createdAt'],
  ]) {
    await sql(
      service,
      `UPDATE "${table}" SET "${column}" = now() - interval '31 days' WHERE "projectId" = $1`,
      [api.projectId],
    );
  }
  await eventually(async () =>
    expect((await objectKeys(api)).filter((key) => key.includes(unnamed.id))).toEqual([]),
  );
  expect((await api.read('/v1/jobs')).items).toEqual([]);
  expect((await api.read('/v1/datasets')).items.map((dataset) => dataset.name ?? dataset.id)).toEqual([
    trainedOn.datasetId,
    'homes',
  ]);
  await api.get('/v1/models/kept').expect(200);
});

it('shares a key’s rate limit between API processes', async () => {
  const env = { ...service.env, DATABASE_URL: await databaseUrlOf(service), ASSAY_REQUESTS_PER_MINUTE: '4' };
  const pods = [launch('api', env), launch('api', env)];
  try {
    await Promise.all(pods.map((pod) => pod.ready));
    // Each process would let all its four through, if it counted alone. A new minute may begin on the way.
    const refused = await eventually(async () => {
      await sql(service, 'DELETE FROM "RequestCount"');
      const responses = [];
      for (let turn = 0; turn < 8; turn++)
        responses.push(await new Client(pods[turn % 2], api.key).get('/v1/jobs'));
      expect(responses.map((response) => response.status)).toEqual([200, 200, 200, 200, 429, 429, 429, 429]);
      return responses.slice(4);
    });
    expectProblem(refused[0], 429, 'RATE_LIMITED');
    expect(refused[0].headers['retry-after']).toMatch(/^\d+$/);
  } finally {
    await Promise.all(pods.map((pod) => pod.stop()));
  }
});

it.each([
  ['depth', `{ dataset(ref: "x") { ${'parents { '.repeat(15)}id${' }'.repeat(15)} } }`],
  [
    'aliases',
    `{ ...a ...a } fragment a on Query { ${Array.from({ length: 51 }, (_unused, index) => `a${index}: __typename`).join(' ')} }`,
  ],
  ['cost', '{ datasets(first: 100) { nodes { children(first: 100) { nodes { rows { next } } } } } }'],
])('refuses a GraphQL operation past its %s limit', async (measure, query) => {
  const { body } = await api.graphql(query);
  expect(body).toEqual({
    errors: [
      expect.objectContaining({
        message: expect.stringContaining(measure),
        extensions: { code: 'INVALID_REQUEST' },
      }),
    ],
  });
});

it('logs requests with their ids and their jobs, and no secret', async () => {
  const { body, headers } = await api
    .post('/v1/jobs', selecting(9))
    .set('X-Request-Id', 'mine-1')
    .expect(202);
  expect(headers['x-request-id']).toBe('mine-1');
  await eventually(() => {
    const line = service.api.output.split('\n').find((one) => one.includes('mine-1'));
    expect(JSON.parse(line)).toMatchObject({ requestId: 'mine-1', jobId: body.id, status: 202 });
  });
  expect(service.api.output + service.worker.output).not.toMatch(
    new RegExp([api.key, ADMIN_KEY, 'whsec_', service.env.S3_SECRET_KEY].filter(Boolean).join('|')),
  );
});
