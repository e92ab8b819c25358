import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { Client, collect, expectProblem, sharedService } from '../../support/client.js';
import { sql } from '../../support/internals.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

const ROW = '{area: 1, region: "coast"}';
const NO_KEY = ['health', 'readiness', 'putUploadPart'];

// It is not on the allow-list, so nothing is ever sent there.
const UNUSED_HOOK = 'http://127.0.0.1/hook';
const yearly = (dataset) => ({ name: 's', cron: '@yearly', jobs: [{ profile: { dataset } }] });

let owner, reader, writer, stranger, nobody, ids;

// Every operation, by its OpenAPI id and GraphQL field name: the role it needs, its REST body and its
// GraphQL selection. `owned` says that it names something of the owner's.
const operations = () => ({
  dataset: { needs: 'READ', owned: true, graphql: `dataset(ref: "${ids.datasets}") { id }` },
  datasetRows: { needs: 'READ', owned: true },
  datasetRejectedRows: { needs: 'READ', owned: true },
  aggregateDataset: { needs: 'READ', owned: true, body: { metrics: [{ fn: 'COUNT' }] } },
  previewSteps: { needs: 'READ', owned: true, body: { steps: [] } },
  datasetDependants: { needs: 'READ', owned: true },
  datasetStorage: { needs: 'READ', owned: true },
  modelDependants: { needs: 'READ', owned: true },
  datasetProfile: { needs: 'READ', owned: true },
  exportDataset: { needs: 'READ', owned: true },
  datasets: { needs: 'READ', graphql: 'datasets { nodes { id } }' },
  model: { needs: 'READ', owned: true, graphql: `model(ref: "${ids.models}") { id }` },
  models: { needs: 'READ', graphql: 'models { nodes { id } }' },
  predict: {
    needs: 'READ',
    owned: true,
    body: { rows: [{ area: 1, region: 'coast' }] },
    graphql: `predict(model: "${ids.models}", rows: [${ROW}]) { warnings { code } }`,
  },
  job: { needs: 'READ', owned: true, graphql: `job(id: "${ids.jobs}") { id }` },
  jobs: { needs: 'READ', graphql: 'jobs { nodes { id } }' },
  jobUpdated: { needs: 'READ', owned: true, graphql: `jobUpdated(id: "${ids.jobs}") { id }` },
  upload: { needs: 'READ', owned: true, graphql: `upload(id: "${ids.uploads}") { id }` },
  uploads: { needs: 'READ', graphql: 'uploads { nodes { id } }' },
  uploadDataset: { needs: 'WRITE' },
  createUpload: {
    needs: 'WRITE',
    body: { files: [{ size: 1 }] },
    graphql: 'createUpload(input: {files: [{size: 1}]}) { id }',
  },
  submitJob: {
    needs: 'WRITE',
    owned: true,
    body: { profile: { dataset: ids.datasets } },
    graphql: `submitJob(spec: {profile: {dataset: "${ids.datasets}"}}) { id }`,
  },
  cancelJob: { needs: 'WRITE', owned: true, graphql: `cancelJob(id: "${ids.jobs}") { id }` },
  deleteJob: { needs: 'WRITE', owned: true, graphql: `deleteJob(id: "${ids.jobs}")` },
  deleteDataset: { needs: 'WRITE', owned: true, graphql: `deleteDataset(ref: "${ids.datasets}")` },
  promoteModel: { needs: 'WRITE', owned: true, graphql: `promoteModel(ref: "${ids.models}") { id }` },
  rollBackModel: { needs: 'WRITE', owned: true, graphql: `rollBackModel(ref: "${ids.models}") { id }` },
  exportModel: { needs: 'READ', owned: true },
  deleteModel: { needs: 'WRITE', owned: true, graphql: `deleteModel(ref: "${ids.models}")` },
  deleteUpload: { needs: 'WRITE', owned: true, graphql: `deleteUpload(id: "${ids.uploads}")` },
  workflow: { needs: 'READ', owned: true, graphql: `workflow(id: "${ids.workflows}") { id }` },
  workflows: { needs: 'READ', graphql: 'workflows { nodes { id } }' },
  startWorkflow: {
    needs: 'WRITE',
    owned: true,
    body: { jobs: [{ profile: { dataset: ids.datasets } }] },
    graphql: `startWorkflow(jobs: [{profile: {dataset: "${ids.datasets}"}}]) { id }`,
  },
  cancelWorkflow: { needs: 'WRITE', owned: true, graphql: `cancelWorkflow(id: "${ids.workflows}") { id }` },
  deleteWorkflow: { needs: 'WRITE', owned: true, graphql: `deleteWorkflow(id: "${ids.workflows}")` },
  schedule: { needs: 'READ', owned: true, graphql: `schedule(ref: "${ids.schedules}") { id }` },
  schedules: { needs: 'READ', graphql: 'schedules { nodes { id } }' },
  createSchedule: {
    needs: 'WRITE',
    owned: true,
    body: yearly(ids.datasets),
    graphql: `createSchedule(input: {name: "s", cron: "@yearly", jobs: [{profile: {dataset: "${ids.datasets}"}}]}) { id }`,
  },
  changeSchedule: {
    needs: 'WRITE',
    owned: true,
    body: { paused: true },
    graphql: `changeSchedule(ref: "${ids.schedules}", input: {paused: true}) { id }`,
  },
  runSchedule: { needs: 'WRITE', owned: true, graphql: `runSchedule(ref: "${ids.schedules}") { id }` },
  deleteSchedule: { needs: 'WRITE', owned: true, graphql: `deleteSchedule(ref: "${ids.schedules}")` },
  webhooks: { needs: 'ADMIN', graphql: 'webhooks { nodes { id } }' },
  createWebhook: {
    needs: 'ADMIN',
    body: { url: UNUSED_HOOK },
    graphql: `createWebhook(input: {url: "${UNUSED_HOOK}"}) { id }`,
  },
  deleteWebhook: { needs: 'ADMIN', owned: true, graphql: `deleteWebhook(id: "${ids.webhooks}")` },
  metrics: { needs: 'OPERATOR' },
  viewer: { needs: 'READ', graphql: 'viewer { key { id projectId } }' },
  keys: { needs: 'ADMIN', graphql: 'keys { nodes { id } }' },
  createKey: { needs: 'ADMIN', body: { role: 'READ' }, graphql: 'createKey(input: {role: READ}) { id }' },
  revokeKey: { needs: 'ADMIN', owned: true, graphql: `revokeKey(id: "${ids.keys}")` },
  projects: { needs: 'OPERATOR', graphql: 'projects { nodes { id } }' },
  changeProject: {
    needs: 'OPERATOR',
    body: {},
    graphql: `changeProject(ref: "${ids.projects}", input: {}) { id }`,
  },
  createProject: {
    needs: 'OPERATOR',
    body: { name: 'x' },
    graphql: 'createProject(input: {name: "x"}) { id }',
  },
  deleteProject: { needs: 'OPERATOR', graphql: `deleteProject(ref: "${ids.projects}")` },
});

beforeAll(async () => {
  [owner, stranger] = await Promise.all([Client.ofNewProject(), Client.ofNewProject()]);
  [reader, writer] = await Promise.all([owner.withRole('READ'), owner.withRole('WRITE')]);
  nobody = new Client(sharedService(), undefined);
  const dataset = await owner.upload('homes', homes());
  const job = await owner.run({ train: PRICE_MODEL });
  const { body: schedule } = await owner.post('/v1/schedules', yearly(dataset.id)).expect(201);
  const { body: workflow } = await owner.post('/v1/schedules/s/run?wait=60').expect(200);
  const webhooks = `whk_${'0'.repeat(32)}`;
  await sql(sharedService(), `INSERT INTO "Webhook" VALUES ($1, $2, $3, '')`, [
    webhooks,
    owner.projectId,
    UNUSED_HOOK,
  ]);
  ids = {
    webhooks,
    schedules: schedule.id,
    workflows: workflow.id,
    datasets: dataset.id,
    uploads: dataset.inputIds[0],
    jobs: job.id,
    models: job.modelId,
    keys: reader.keyId,
    projects: owner.projectId,
  };
});

/** Checks one operation for each kind of caller. `attempt` returns an error code, or else the body. */
async function expectGuarded(name, attempt) {
  expect(Object.keys(operations())).toContain(name);
  const { needs, owned } = operations()[name];
  const outcome = async (client) => [name, await attempt(client)];
  expect(await outcome(nobody)).toEqual([name, 'UNAUTHENTICATED']);
  expect(await outcome(new Client(sharedService(), 'assay_wrong'))).toEqual([name, 'UNAUTHENTICATED']);
  expect(await outcome(reader)).toEqual([name, needs === 'READ' ? expect.any(Object) : 'FORBIDDEN']);
  if (needs === 'ADMIN' || needs === 'OPERATOR') expect(await outcome(writer)).toEqual([name, 'FORBIDDEN']);
  if (needs === 'OPERATOR') expect(await outcome(stranger)).toEqual([name, 'FORBIDDEN']);
  else if (owned) expect(await outcome(stranger)).toEqual([name, 'NOT_FOUND']);
  else expect(JSON.stringify(await attempt(stranger))).not.toMatch(new RegExp(Object.values(ids).join('|')));
}

it('guards every REST route', async () => {
  const { paths } = await nobody.read('/openapi.json');
  for (const [template, methods] of Object.entries(paths)) {
    for (const [method, { operationId }] of Object.entries(methods)) {
      if (NO_KEY.includes(operationId)) continue;
      const path = template.replace(/\{\w+\}/, ids[template.split('/')[2]]);
      await expectGuarded(operationId, async (client) => {
        const { ok, body } = await client.call(method, path).send(operations()[operationId].body);
        return ok ? body : body.code;
      });
    }
  }
  expect(Object.keys(paths).length).toBeGreaterThan(15);
});

it('guards every GraphQL query and mutation, and introspection', async () => {
  const schema = buildClientSchema(await reader.data(getIntrospectionQuery()));
  for (const [kind, type] of Object.entries({
    query: schema.getQueryType(),
    mutation: schema.getMutationType(),
  })) {
    for (const field of Object.keys(type.getFields())) {
      await expectGuarded(field, async (client) => {
        const { body } = await client.graphql(`${kind} { ${operations()[field].graphql} }`);
        return body.errors?.[0].extensions.code ?? body.data;
      });
    }
  }
  await nobody.graphql('{ __typename }').expect(401);
});

it('guards every field over a socket too', async () => {
  const schema = buildClientSchema(await reader.data(getIntrospectionQuery()));
  const roots = {
    query: schema.getQueryType(),
    mutation: schema.getMutationType(),
    subscription: schema.getSubscriptionType(),
  };
  for (const [kind, type] of Object.entries(roots)) {
    for (const field of Object.keys(type.getFields())) {
      await expectGuarded(field, (client) =>
        collect(client.subscribe(`${kind} { ${operations()[field].graphql} }`)).then(
          ([result]) => result.errors?.[0].extensions.code ?? result.data,
          (error) => (error.code === 4403 ? 'UNAUTHENTICATED' : error[0].extensions.code),
        ),
      );
    }
  }
});

it('lets no job read another project’s inputs', async () => {
  const own = await stranger.upload('own', homes());
  for (const spec of [
    { ingest: { upload: ids.uploads, name: 'stolen' } },
    { train: { ...PRICE_MODEL, dataset: ids.datasets } },
    { train: PRICE_MODEL },
    { predict: { model: ids.models, dataset: own.id } },
  ]) {
    expectProblem(await stranger.post('/v1/jobs', spec), 404, 'NOT_FOUND');
  }
});

describe('keys', () => {
  it('are shown once, stored hashed, and stop working when revoked', async () => {
    const { body: key } = await owner.post('/v1/keys', { name: 'ci', role: 'WRITE' }).expect(201);
    const holder = new Client(sharedService(), key.secret);
    await holder.get('/v1/jobs').expect(200);
    expect((await owner.read('/v1/keys')).items[0]).toEqual({ ...key, secret: null });
    const stored = JSON.stringify(await sql(sharedService(), 'SELECT * FROM "ApiKey"'));
    expect(stored).toContain(key.id);
    expect(stored).not.toContain(key.secret.slice(-20));
    await owner.delete(`/v1/keys/${key.id}`).expect(204);
    expectProblem(await holder.get('/v1/jobs'), 401, 'UNAUTHENTICATED');
  });

  it('of another project are the operator’s business alone', async () => {
    expectProblem(
      await stranger.post('/v1/keys', { role: 'READ', project: owner.projectId }),
      403,
      'FORBIDDEN',
    );
    expectProblem(await stranger.get(`/v1/keys?project=${owner.projectId}`), 403, 'FORBIDDEN');
    const operator = Client.operator();
    expect((await operator.read(`/v1/keys?project=${owner.projectId}`)).items.map((key) => key.id)).toContain(
      reader.keyId,
    );
    expectProblem(await operator.get(`/v1/datasets/${ids.datasets}`), 404, 'NOT_FOUND');
    const own = (await operator.read('/v1/keys')).items.find((key) => key.operator);
    expectProblem(await operator.delete(`/v1/keys/${own.id}`), 403, 'FORBIDDEN', /ASSAY_ADMIN_KEY/);
  });
});

it('deletes a project only when it is empty', async () => {
  const operator = Client.operator();
  const team = await Client.ofNewProject();
  await team.upload('t', 'a,b\n1,2\n');
  expectProblem(await operator.delete(`/v1/projects/${team.projectId}`), 409, 'IN_USE', /1 datasets/);
  await team.delete('/v1/datasets/t').expect(204);
  await operator.delete(`/v1/projects/${team.projectId}`).expect(204);
  await team.get('/v1/jobs').expect(401);
  expectProblem(await operator.post('/v1/projects', { name: 'default' }), 409, 'ALREADY_EXISTS');
});
