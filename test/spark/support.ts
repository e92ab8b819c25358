import { Client, eventually, sharedService } from '../support/client.js';

export const cluster = () => JSON.parse(process.env.ASSAY_TEST_SPARK);

export const grant = (api, mayUseSpark = true) =>
  Client.operator(api.service)
    .call('patch', `/v1/projects/${api.projectId}`)
    .send({ mayUseSpark })
    .expect(200);

export async function projectWithSpark(service = sharedService()) {
  const api = await Client.ofNewProject(service);
  await grant(api);
  return api;
}

export const ended = (api, { id }) =>
  eventually(
    async () => {
      const job = await api.read(`/v1/jobs/${id}?wait=30`);
      expect(job.endedAt).not.toBeNull();
      return job;
    },
    { timeoutMs: 500_000 },
  );

/** Runs a job of one kind on an engine, to its end. */
export async function runOn(api, engine, spec) {
  const [[kind, fields]] = Object.entries(spec);
  return ended(api, await api.submit({ [kind]: { ...fields, engine } }));
}

export async function succeedOn(api, engine, spec) {
  const job = await runOn(api, engine, spec);
  expect(job.error).toBeNull();
  return job;
}

/** The value, with each fraction as a matcher of its first digits. Sums of squares round by the order of their terms. */
export function toDigits(value, digits = 12) {
  if (Array.isArray(value)) return value.map((item) => toDigits(item, digits));
  if (value && typeof value === 'object')
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toDigits(item, digits)]));
  if (typeof value !== 'number' || Number.isSafeInteger(value)) return value;
  return expect.closeTo(value, digits - Math.log10(Math.abs(value)));
}

/** Runs a job on both engines, and returns Spark's. The reports, the preview and the stored rows must be the same. */
export async function expectSameOnBoth(api, spec, { expected = (value) => value, onSpark = spec } = {}) {
  const local = await succeedOn(api, 'DUCKDB', spec);
  const remote = await succeedOn(api, 'SPARK', onSpark);
  expect(remote.result).toEqual(expected(local.result));
  expect(await api.rows(remote.datasetId)).toEqual(expected(await api.rows(local.datasetId)));
  return remote;
}
