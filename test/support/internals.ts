// Looks behind the API, for what a client cannot see: stored objects and rows.
import { join } from 'node:path';
import pg from 'pg';
import { embeddedPostgresUrl } from '../../libs/platform/src/embedded/index.js';
import { FolderStore, S3Store } from '../../libs/platform/src/objects/index.js';
import { collect } from './client.js';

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
