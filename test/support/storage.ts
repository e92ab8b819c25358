import { eventually } from './client.js';
import { objectKeys, sql } from './internals.js';

export const csvOf = (names, rows) =>
  `${[names, ...rows.map((row) => names.map((name) => row[name] ?? ''))].join('\n')}\n`;

export const storageOf = (api, ref) => api.read(`/v1/datasets/${ref}/storage`);

export const query = async (api, dataset, text) =>
  (await api.run({ query: { sql: text, tables: [{ alias: 't', dataset }] } })).result.rows;

/** A table of distinct numbers, which is large enough to be stitched and split: about 8 bytes a cell. */
export async function generate(api, saveAs, rowCount, names, first = 0) {
  const values = names.map((name, at) => `(hash(range * 10 + ${at}) >> 20)::BIGINT AS ${name}`);
  const text = `SELECT range AS n, ${values} FROM range(${first}, ${first + rowCount})`;
  return (await api.run({ query: { sql: text, tables: [], saveAs } })).datasetId;
}

export const outputKeys = async (api) => (await objectKeys(api)).filter((key) => key.includes('/outputs/'));

/** The objects of a dataset's manifest: for each range, its files. */
export async function rangeKeys(api, ref) {
  const { id } = await api.read(`/v1/datasets/${ref}`);
  const rows = await sql(
    api.service,
    `SELECT array_agg("objectKey" ORDER BY position) AS keys FROM "ManifestFile" JOIN "Dataset" d USING ("manifestId")
     WHERE d.id = $1 AND "firstRow" < greatest(d."rowCount", 1) GROUP BY "firstRow" ORDER BY "firstRow"`,
    [id],
  );
  return rows.map((row) => row.keys);
}

export const untilJobsEnd = (api) =>
  eventually(async () => {
    for (const status of ['QUEUED', 'RUNNING'])
      expect((await api.read(`/v1/jobs?status=${status}`)).items).toEqual([]);
  });

/** Waits for the project's merges, without waiting for its tables to fall idle, or for a killed worker's claim. */
export const untilMerged = ({ service, projectId }) =>
  eventually(async () => {
    const pending = await sql(
      service,
      `UPDATE "Manifest" SET "changedAt" = least("changedAt", date_trunc('second', now()) - interval '1 year'), "mergeAt" = now()
       WHERE "projectId" = $1 AND "mergeAt" IS NOT NULL RETURNING id`,
      [projectId],
    );
    expect(pending).toEqual([]);
  });

/** Ends the time for which replaced files are kept. Only for when nothing is being read. */
export const expireFiles = ({ service, projectId }) =>
  sql(
    service,
    `UPDATE "DataFile" SET "keepUntil" = now() WHERE "projectId" = $1 AND "keepUntil" IS NOT NULL`,
    [projectId],
  );

/** The store must come to hold the files of the live versions and models, and no others. */
export async function expectNoLeftovers(api) {
  await untilJobsEnd(api);
  await untilMerged(api);
  await expireFiles(api);
  const used = await sql(
    api.service,
    `SELECT "objectKey" FROM "ManifestFile" m JOIN "Dataset" d ON
       (d."manifestId" = m."manifestId" AND m."firstRow" < greatest(d."rowCount", 1))
       OR (d."rejectedManifestId" = m."manifestId" AND m."firstRow" < d."rejectedRowCount")
     WHERE d."projectId" = $1 UNION SELECT "objectKey" FROM "Model" WHERE "projectId" = $1`,
    [api.projectId],
  );
  await eventually(async () =>
    expect(await outputKeys(api)).toEqual(used.map((row) => row.objectKey).sort()),
  );
}
