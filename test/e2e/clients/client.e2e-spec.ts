import { AssayClient, AssayError, JobFailedError } from '#client';
import { Client, collect } from '../../support/client.js';
import { freePort } from '../../support/free-port.js';
import { startRelay } from '../../support/relay.js';
import { ENDLESS, homes, PRICE_MODEL } from '../../support/tables.js';

let api, client;
beforeEach(async () => {
  api = await Client.ofNewProject();
  client = new AssayClient({ url: `${api.service.url}/`, key: api.key });
});

const file = (text, name = 'homes.csv') => new File([text], name);

it('uploads several files with their names, options and progress', async () => {
  const files = [file('zip;n\n01234;1,5\n', 'März "1"; (ü)\'.csv'), file('zip;n\n99999;-\n', 'b.csv')];
  const progress = [];
  const dataset = await client.upload(files, {
    name: 'a b?#%&',
    options: { nullWords: ['-'], columnTypes: [{ column: 'zip', type: 'STRING' }] },
    onProgress: (sent, total) => progress.push([sent, total]),
  });
  expect(dataset.reading.files.map(({ name }) => name)).toEqual(files.map(({ name }) => name));
  expect(progress.at(-1)).toEqual([30, 30]);
  expect(await collect(client.datasets.rows('a b?#%&'))).toEqual([
    { zip: '01234', n: 1.5 },
    { zip: '99999', n: null },
  ]);
});

it('keeps nothing of an upload whose file cannot be read, and throws that error', async () => {
  const failure = new Error('The disk is gone.');
  async function* stream() {
    yield Buffer.from(homes());
    throw failure;
  }
  await expect(client.upload({ name: 'a.csv', size: 9999, stream }, { name: 'a' })).rejects.toBe(failure);
  expect(await collect(client.jobs.list())).toEqual([]);
});

it('runs the main job, and reads it back over GraphQL', async () => {
  await client.upload(file(homes()), { name: 'homes' });
  expect((await client.datasets.profile('homes')).rowCount).toBe(60);
  const seen = [];
  const { result } = await client.run(
    { train: { ...PRICE_MODEL, name: 'price' } },
    { onUpdate: (job) => seen.push(job.status) },
  );
  expect([result.name, seen.at(-1)]).toEqual(['price', 'SUCCEEDED']);
  const { predictions } = await client.models.predict('price', [{ area: 50, region: 'coast' }]);
  expect(predictions[0].prediction).toBeCloseTo(140, 8);
  expect(await client.graphql('query ($ref: String!) { model(ref: $ref) { id } }', { ref: 'price' })).toEqual(
    { model: { id: result.id } },
  );
  expect(await (await client.datasets.export('homes')).text()).toMatch(
    /^area,region,price,sold\r?\n20.5,coast,81/,
  );
});

it('pages through rows and lists', async () => {
  const { datasetId } = await client.run({
    query: { sql: 'SELECT range AS "n:desc" FROM range(10001)', tables: [] },
  });
  const rows = await collect(
    client.datasets.rows(datasetId, { sort: [{ column: 'n:desc', descending: true }] }),
  );
  expect(rows.map((row) => row['n:desc'])).toEqual(
    Array.from({ length: 10_001 }, (_unused, index) => 10_000 - index),
  );
  for (let count = 0; count < 101; count++) await client.keys.create({ role: 'READ' });
  expect(new Set((await collect(client.keys.list())).map((key) => key.id)).size).toBe(102);
});

it('throws errors with their codes', async () => {
  await expect(client.datasets.get('none')).rejects.toMatchObject({ code: 'NOT_FOUND', status: 404 });
  await expect(client.graphql('{ dataset(ref: "none") { id } }')).rejects.toMatchObject({
    code: 'NOT_FOUND',
  });
  await expect(client.datasets.get('..')).rejects.toBeInstanceOf(AssayError);
  const failure = await client
    .run({ query: { sql: "SELECT error('no')", tables: [] } })
    .catch((error) => error);
  expect(failure).toBeInstanceOf(JobFailedError);
  expect(failure).toMatchObject({ code: 'INVALID_VALUE', job: { status: 'FAILED' } });
  const unreachable = new AssayClient({ url: `http://127.0.0.1:${await freePort()}`, key: 'k' });
  await expect(unreachable.jobs.wait('job_1', { patienceSeconds: 0 })).rejects.toMatchObject({
    code: 'UNREACHABLE',
    message: expect.stringContaining('ECONNREFUSED'),
  });
});

it('waits through an outage, and stops waiting when told to', async () => {
  const relay = await startRelay(api.service.url);
  const { id } = await client.jobs.submit(ENDLESS);
  try {
    await expect(client.jobs.wait(id, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    let updates = 0;
    const onUpdate = () => {
      if (updates++ > 0) return;
      relay.cut();
      void client.jobs.cancel(id).then(() => setTimeout(() => relay.restore(), 300));
    };
    const ended = await new AssayClient({ url: relay.url, key: api.key }).jobs.wait(id, { onUpdate });
    expect(ended.status).toBe('CANCELLED');
  } finally {
    relay.cut();
    await client.jobs.cancel(id);
  }
});
