import { gzipSync } from 'node:zlib';
import { zipOf } from '../../../libs/formats/test/support/zip.js';
import { Client, eventually } from '../../support/client.js';
import { sql } from '../../support/internals.js';
import { launch, startService } from '../../support/service.js';
import { expectNoLeftovers } from '../../support/storage.js';
import { csv, homes, PRICE_MODEL } from '../../support/tables.js';

// Blocks a parent job until its child jobs have ended, so that it does none of their work itself.
const GATE = `
  CREATE FUNCTION wait_for_children() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    WHILE EXISTS (SELECT FROM "ChildJob" c JOIN "Job" j ON j.id = c."jobId" AND j.status = 'RUNNING'
      WHERE holder IS NULL OR "heldUntil" > clock_timestamp()) LOOP PERFORM pg_sleep(0.02); END LOOP;
    RETURN NULL;
  END $$;
  CREATE TRIGGER gate BEFORE DELETE ON "ChildJob" EXECUTE FUNCTION wait_for_children()`;

let service, serviceWithoutChildJobs, extraWorker, withChildJobs, withoutChildJobs;
const startExtraWorker = async () => (extraWorker = launch('worker', service.env)).ready;

beforeAll(async () => {
  [service, serviceWithoutChildJobs] = await Promise.all([
    startService({ ASSAY_FAN_OUT_AFTER_SECONDS: '0' }),
    startService({ ASSAY_FAN_OUT_AFTER_SECONDS: '600' }),
  ]);
  await Promise.all([startExtraWorker(), sql(service, GATE)]);
});
afterAll(async () => {
  await extraWorker.stop();
  await Promise.all([service.remove(), serviceWithoutChildJobs.remove()]);
});
beforeEach(async () => {
  withChildJobs = await Client.ofNewProject(service);
  withoutChildJobs = await Client.ofNewProject(serviceWithoutChildJobs);
});

/** Does the same in both installations, and returns the two jobs. */
async function inBoth(work) {
  const [split, whole] = await Promise.all([work(withChildJobs), work(withoutChildJobs)]);
  expect(whole.childJobCount).toBe(0);
  return [split, whole];
}

async function ingest(api, files, query = {}) {
  const call = api.call('post', '/v1/datasets').query({ name: 'all', wait: 60, ...query });
  for (const [name, content] of Object.entries(files)) call.attach('file', Buffer.from(content), name);
  return (await call).body;
}

const exported = async (api, id) => String(await api.download(`/v1/datasets/${id}/export?format=jsonl`));
const withoutIds = ({ id, jobId, datasetId, uploadIds, inputIds, createdAt, ...rest }) => rest;
const rowsOf = (count, row) => Array.from({ length: count }, (_unused, index) => row(index));
const large = (year, last) =>
  csv(
    ['year', 'n', 'code', 'note'],
    [...rowsOf(32_000, (n) => [year, n, n % 7, 'a note '.repeat(9).trim()]), last],
  );

async function expectNothingLeft() {
  await expectNoLeftovers(withChildJobs);
  expect(await sql(service, 'SELECT id FROM "ChildJob"')).toEqual([]);
}

describe('the files of an ingest', () => {
  it('give the same dataset, whatever their formats and defects', async () => {
    const files = {
      'clean.csv': large(2001, [2001, 0, 0, 'last']),
      // Its last row changes a type, so that the other parts are written again.
      'surprise.csv': large(2002, [2002, 0.5, 0, 'last']),
      'packed.csv.gz': gzipSync(large(2003, [2003, 0, 0, 'last'])),
      'messy.csv': 'Deaths by year\n\nyear;n;extra\n2004;1;x\n2004;2;y;too;many\n2004;3;z\n2004;4;z\n',
      'years.zip': zipOf({ 'a.csv': 'year,n\n2006,1\n', 'more/b.csv': 'year,n\n2007,1\n2007,2\n' }),
      'nested.jsonl': '{"year": 2005, "code": 3, "place": {"city": "Zürich"}, "tags": ["a", "b"]}\n',
    };
    const [split, whole] = await inBoth((api) => ingest(api, files));
    expect(whole.result).toMatchObject({ rowCount: 3 * 32_001 + 7, reading: { rejectedRowCount: 1 } });
    expect(split.childJobCount).toBeGreaterThanOrEqual(7);
    expect(withoutIds(split.result)).toEqual(withoutIds(whole.result));
    expect((await exported(withChildJobs, 'all')) === (await exported(withoutChildJobs, 'all'))).toBe(true);
    expect(await withChildJobs.read('/v1/datasets/all/rejected')).toEqual(
      await withoutChildJobs.read('/v1/datasets/all/rejected'),
    );
    await expectNothingLeft();
  });

  it('fail with the error of the first bad one', async () => {
    const files = {
      'a.csv': 'x,y\n1,2\n',
      'b.csv': 'x,y\n1,2\n1,2,3\n3,4\n',
      'c.csv': 'x,y\n1,2\n5,6\n1,2,3\n3,4\n',
    };
    const [split, whole] = await inBoth((api) => ingest(api, files, { strict: true }));
    expect(split.error).toEqual(whole.error);
    expect(whole.error).toMatchObject({ code: 'MALFORMED_ROW', message: expect.stringContaining('b.csv') });
    await expectNothingLeft();
  });
});

it('predicts the parts of a batch in child jobs, with the warnings of all', async () => {
  const many = `SELECT CASE WHEN range % 100000 > 0 THEN range / 8 END AS area,
    CASE WHEN range IN (7, 599999) THEN 'isle ' || range ELSE 'coast' END AS region FROM range(600000)`;
  const [split, whole] = await inBoth(async (api) => {
    await api.upload('homes', homes());
    await api.run({ train: { ...PRICE_MODEL, name: 'price' } });
    const { datasetId } = await api.run({ query: { sql: many, tables: [] } });
    return api.run({ predict: { model: 'price', dataset: datasetId } });
  });
  expect(split.childJobCount).toBe(3);
  expect(split.result).toEqual(whole.result);
  expect(
    (await withChildJobs.read(`/v1/datasets/${split.datasetId}`)).warnings.map((one) => one.message),
  ).toEqual([
    expect.stringMatching(/"area" is missing in 6 rows/),
    expect.stringMatching(/in 2 rows, such as "isle 7".*"isle 599999"/),
  ]);
  const { result } = await withChildJobs.run({
    query: {
      sql: `SELECT count(*) AS n, count(*) FILTER (area <> row_index / 8) AS misplaced,
        max(abs(prediction - 40 - 2 * area)) FILTER (region = 'coast') AS error
        FROM (SELECT *, row_number() OVER () - 1 AS row_index FROM t)`,
      tables: [{ alias: 't', dataset: split.datasetId }],
    },
  });
  expect(result.rows).toEqual([{ n: 600_000, misplaced: 0, error: expect.closeTo(0, 6) }]);
});

describe('a search', () => {
  const SEARCH = {
    dataset: 'homes',
    name: 'sold',
    target: 'sold',
    algorithm: 'RANDOM_FOREST',
    steps: [{ fillMissing: { column: 'area', strategy: 'MEAN' } }],
    search: { params: { maxDepth: { values: [1, 4] } } },
    validation: { folds: 3 },
  };
  const train = async (api) => {
    await api.upload('homes', homes(200));
    return api.run({ train: SEARCH });
  };

  it('scores its folds and candidates in child jobs, and gives the same model', async () => {
    const [split, whole] = await inBoth(train);
    expect(split.childJobCount).toBe(3 * 2 + 3);
    expect(withoutIds(split.result)).toEqual(withoutIds(whole.result));
  });

  it('outlives the worker of a child job, and ends its children when it is cancelled', async () => {
    await extraWorker.stop();
    await withChildJobs.upload('homes', homes(200));
    await withChildJobs.read('/v1/datasets/homes/profile?wait=60');
    const queued = () => sql(service, 'SELECT holder FROM "ChildJob"');
    const start = async () => {
      const { body } = await withChildJobs.post('/v1/jobs', { train: SEARCH }).expect(202);
      await eventually(async () => expect(await queued()).toHaveLength(6));
      return body.id;
    };
    await withChildJobs.post(`/v1/jobs/${await start()}/cancel`).expect(200);
    await eventually(async () => expect(await queued()).toEqual([]));

    const id = await start();
    // What a killed worker leaves: a claim whose lease runs out.
    await sql(service, `UPDATE "ChildJob" SET holder = 'gone', "heldUntil" = now() + interval '1 second'`);
    await startExtraWorker();
    const [job, whole] = await Promise.all([
      withChildJobs.read(`/v1/jobs/${id}?wait=60`),
      train(withoutChildJobs),
    ]);
    expect(job).toMatchObject({ status: 'SUCCEEDED', attempts: 1, childJobCount: 3 });
    expect(withoutIds(job.result)).toEqual(withoutIds(whole.result));
  });
});
