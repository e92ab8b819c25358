// Looks behind the API, for what a client cannot see: stored objects and rows.
import { join } from 'node:path';
import pg from 'pg';
import { embeddedPostgresUrl } from '../../libs/platform/src/embedded/index.js';
import { FolderStore, S3Store } from '../../libs/platform/src/objects/index.js';
import { collect, eventually } from './client.js';

export function storeOf({ env }) {
  const {
    S3_ENDPOINT: endpoint,
    S3_ACCESS_KEY: accessKey,
    S3_SECRET_KEY: secretKey,
    S3_BUCKET: bucket,
  } = env;
  if (!endpoint) return new FolderStore(join(env.ASSAY_DATA_DIR, 'objects'));
  return new S3Store({ endpoint, accessKey, secretKey, bucket, region: 'us-east-1' });
}

export async function objectKeys({ service, projectId }) {
  return (await collect(storeOf(service).list(`projects/${projectId}/`))).map((object) => object.key).sort();
}

export const databaseUrlOf = async ({ env }) => env.DATABASE_URL ?? embeddedPostgresUrl(env.ASSAY_DATA_DIR);

export async function sql(service, text, values = []) {
  const client = new pg.Client(await databaseUrlOf(service));
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Waits until the project has no stored objects, and checks that it lists nothing either. */
export async function expectNothingKept(client) {
  await eventually(async () => expect(await objectKeys(client)).toEqual([]));
  for (const list of ['datasets', 'jobs', 'uploads'])
    expect((await client.read(`/v1/${list}`)).items).toEqual([]);
}

/** Ends the lease of an attempt whose worker was killed, to save waiting for it. The fault suite does wait. */
export const expireLease = (service, jobId, attempt) =>
  sql(service, `UPDATE "Job" SET "dueAt" = now() WHERE id = $1 AND attempt = $2 AND status = 'RUNNING'`, [
    jobId,
    attempt,
  ]);
