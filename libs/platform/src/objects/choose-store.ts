import { join } from 'node:path';
import type { Settings } from '../settings.js';
import { FolderStore } from './folder-store.js';
import type { ObjectStore } from './object-store.js';

export async function chooseObjectStore(settings: Settings): Promise<ObjectStore> {
  const { S3_ENDPOINT: endpoint, S3_ACCESS_KEY: accessKey, S3_SECRET_KEY: secretKey } = settings;
  if (!endpoint || !accessKey || !secretKey) return new FolderStore(join(settings.ASSAY_DATA_DIR, 'objects'));
  const { S3_PUBLIC_ENDPOINT: publicEndpoint, S3_BUCKET: bucket, S3_REGION: region } = settings;
  // Loaded only when it is used, since minio adds to start-up time and memory.
  const { S3Store } = await import('./s3-store.js');
  return new S3Store({ endpoint, publicEndpoint, accessKey, secretKey, bucket, region });
}
