import { Client } from '../../support/client.js';
import { runCommand } from '../../support/command.js';
import { sql } from '../../support/internals.js';
import { csv } from '../../support/tables.js';

const CLEAN = 'a,b\n7,x\n8,y\n';
const WITH_BAD_ROW = 'a,b\n1,p\n2,q\n3,r\nfour,s\n';
const AS_INTEGER = { columnTypes: 'a:INTEGER' };

let api;
beforeEach(async () => {
  api = await Client.ofNewProject();
});

const alertsOf = async (ref) => (await api.read(`/v1/datasets/${ref}/profile?wait=60`)).alerts;
const warningsOn = async (ref) =>
  (await alertsOf(ref)).filter(({ code }) => code === 'DATASET_WARNING').map(({ message }) => message);
const assay = async (...args) =>
  (await runCommand(args, { ASSAY_URL: api.service.url, ASSAY_KEY: api.key })).stdout;

describe('a warning of the reading', () => {
  let first, warning;
  beforeEach(async () => {
    first = await api.upload('t', WITH_BAD_ROW, AS_INTEGER);
    [warning] = first.warnings;
  });

  it('is an alert in REST, GraphQL, the CLI, and the result of a job, reused or not', async () => {
    const alerts = [
      {
        code: 'DATASET_WARNING',
        warningCode: 'ROWS_REJECTED',
        columns: [],
        message: warning.message,
        step: null,
      },
    ];
    expect(await alertsOf('t')).toEqual(alerts);
    const query =
      '{ dataset(ref: "t") { profile { alerts { code warningCode columns message step { __typename } } } } }';
    expect((await api.data(query)).dataset.profile.alerts).toEqual(alerts);
    expect(await assay('profile', 't')).toContain(`! ${warning.message}`);
    const run = () => api.run({ profile: { dataset: 't', seed: 1 } });
    const [made, reused] = [await run(), await run()];
    expect([made.result.alerts, reused.result.alerts, reused.reusedJobId]).toEqual([alerts, alerts, made.id]);
    expect(await alertsOf('t')).toEqual(alerts);
  });

  it('stays while its rows do, even if its version is deleted', async () => {
    const second = await api.upload('t', CLEAN, { append: true });
    const third = await api.upload('t', CLEAN, { append: true });
    expect([third.warnings, Object.keys(third.reading)]).toEqual([[], Object.keys(first.reading)]);
    expect(await warningsOn(first.id)).toEqual([warning.message]);
    for (const { id } of [first, second]) await api.delete(`/v1/datasets/${id}?force=true`).expect(204);
    expect(await warningsOn('t')).toEqual([`From version 1: ${warning.message}`]);
    await api.upload('t', CLEAN);
    expect(await warningsOn('t')).toEqual([]);
  });

  it('is found for versions that an earlier release stored, but not after reading again', async () => {
    await api.upload('t', CLEAN, { append: true });
    const appended = await api.upload('t', CLEAN, { append: true });
    const { result: again } = await api.run({
      ingest: { dataset: 't', options: { columnTypes: [{ column: 'a', type: 'STRING' }] } },
    });
    await sql(
      api.service,
      `UPDATE "Dataset" SET "readingJson" = ("readingJson"::jsonb - 'earlierWarnings')::text WHERE "projectId" = $1`,
      [api.projectId],
    );
    expect(await warningsOn(appended.id)).toEqual([`From version 1: ${warning.message}`]);
    expect(await warningsOn(again.id)).toEqual([]);
  });
});

it('suggests steps that make sentinels missing, and change nothing else', async () => {
  const names = ['depth "m"', 'count', 'exact', 'until', 'seen'];
  const codes = [-9999, 99999, '-99.99', '9999-12-31', '1900-01-01T00:00:00'];
  const real = (n) => [
    n + 0.25,
    (n * 7) % 50,
    `${n % 13}.5`,
    `2024-01-${10 + (n % 20)}`,
    `2024-02-01T10:${10 + (n % 50)}:00`,
  ];
  const rows = (missing) => Array.from({ length: 90 }, (_, n) => (n % 9 === 0 ? missing : real(n)));
  const header = names.map((name) => `"${name.replaceAll('"', '""')}"`);
  const options = { columnTypes: 'exact:DECIMAL' };
  const { columns } = await api.upload('coded', csv(header, rows(codes)), options);
  const alerts = (await alertsOf('coded')).filter(({ code }) => code === 'SENTINEL_VALUES');
  expect(alerts[0].message).toMatch(/is -9999 in 10 of its 90 rows/);
  const { datasetId } = await api.run({
    transform: { dataset: 'coded', steps: alerts.map(({ step }) => step) },
  });
  expect((await api.read(`/v1/datasets/${datasetId}`)).columns).toEqual(columns);
  const expected = rows(names.map(() => null)).map((row) => row.with(2, row[2] && Number(row[2])));
  expect((await api.rows(datasetId)).map(Object.values)).toEqual(expected);
});

it('says why a column drifted, in GraphQL and the CLI', async () => {
  const shops = (prefix) =>
    csv(
      ['shop', 'n'],
      Array.from({ length: 3000 }, (_, n) => [`${n < 1500 ? 's' : prefix}${n % 500}`, n]),
    );
  await api.upload('before', shops('s'));
  await api.upload('after', shops('new'));
  const { id } = await api.run({ drift: { dataset: 'after', reference: 'before' } });
  const { job } = await api.data(
    `{ job(id: "${id}") { result { ... on DriftResult { columns { reasons { code } } } } } }`,
  );
  expect(job.result.columns).toEqual([{ reasons: [{ code: 'NEW_CATEGORIES' }] }, { reasons: [] }]);
  expect(await assay('jobs', 'show', id)).toContain('! shop: 50% of the values are new to the reference');
});
