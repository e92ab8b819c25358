import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { AssayError } from '#contract';
import { READINESS_TIMEOUT_MS, storeFailure, withinTime } from './failures.js';
import { guardedDownload } from './guarded-download.js';
import { checkKey, checkPrefix } from './keys.js';
import { ObjectNotFoundError, type ObjectStore, type StoredObject } from './object-store.js';
import { writeFromFile, writeStream } from './object-write.js';
import { ignoring, S3Connection, type S3Settings } from './s3-connection.js';
import { abortUpload, S3Write } from './s3-write.js';

const PAGE_SIZE = 1000;

/** The bucket may be shared, and uploads outside this prefix are not ours to abort. */
const OWN_PREFIX = 'projects/';

/** Objects in a bucket of S3, MinIO or another compatible server. */
export class S3Store implements ObjectStore {
  private readonly s3: S3Connection;
  private readonly bucket: string;
  private readonly region: string;

  constructor(settings: S3Settings) {
    this.s3 = new S3Connection(settings);
    this.bucket = settings.bucket;
    this.region = settings.region;
  }

  async prepare(): Promise<void> {
    // Looking first lets credentials that may not make buckets use one that is there.
    if (await this.bucketExists()) return;
    // These all mean that another process is making it too.
    const lostRace = ['BucketAlreadyOwnedByYou', 'BucketAlreadyExists', 'OperationAborted'];
    await this.s3.call((client) => ignoring(lostRace, client.makeBucket(this.bucket, this.region)));
  }

  async check(): Promise<void> {
    if (await withinTime(READINESS_TIMEOUT_MS, this.bucketExists(READINESS_TIMEOUT_MS))) return;
    throw new AssayError(
      'UNAVAILABLE',
      "The object store's bucket is missing. Ask the operator to restore it.",
    );
  }

  async put(key: string, source: Readable): Promise<number> {
    checkKey(key);
    return writeStream(new S3Write(this.s3, key), source);
  }

  async putFile(key: string, path: string, signal?: AbortSignal): Promise<number> {
    checkKey(key);
    return writeFromFile(new S3Write(this.s3, key), path, signal);
  }

  async get(key: string): Promise<Readable> {
    checkKey(key);
    const body = await this.s3.call((client) => ignoring(['NoSuchKey'], client.getObject(this.bucket, key)));
    if (!body) throw new ObjectNotFoundError(key);
    // The socket's own timer would take a slow reader for a stalled server.
    (body as IncomingMessage).setTimeout(0);
    return guardedDownload(body, this.s3.timeoutMs);
  }

  async size(key: string): Promise<number | undefined> {
    checkKey(key);
    const stats = await this.s3.call((client) => ignoring(['NotFound'], client.statObject(this.bucket, key)));
    // The response to a HEAD request does not tell a missing object from a missing bucket.
    if (!stats) await this.check();
    return stats?.size;
  }

  async *list(prefix: string): AsyncIterable<StoredObject> {
    for await (const page of this.pages(prefix)) yield* page;
  }

  async delete(keys: readonly string[]): Promise<void> {
    // Spark marks its folders with empty objects, whose keys end in a slash.
    for (const key of keys) checkKey(key.replace(/\/$/, ''));
    await this.remove(keys);
  }

  async deletePrefix(prefix: string): Promise<void> {
    for await (const page of this.pages(prefix)) await this.remove(page.map(({ key }) => key));
  }

  async discardAbandonedWrites(before: Date): Promise<void> {
    for (let marker = '', hasMore = true; hasMore;) {
      // In this call MinIO treats a prefix as a whole key, so list everything and filter.
      const page = await this.s3.call((client) =>
        client.listIncompleteUploadsQuery(this.bucket, '', marker, '', ''),
      );
      for (const { key, uploadId, initiated } of page.uploads) {
        if (!key.startsWith(OWN_PREFIX) || initiated >= before) continue;
        const times = await this.s3.call((client) =>
          ignoring(['NoSuchUpload'], client.partTimes(this.bucket, key, uploadId)),
        );
        if (times?.every((time) => time < before)) await abortUpload(this.s3, key, uploadId);
      }
      marker = page.nextKeyMarker;
      hasMore = page.isTruncated && marker !== '';
    }
  }

  async presignPut(key: string, expiresInSeconds: number): Promise<string> {
    checkKey(key);
    return this.s3.signer.presignedPutObject(this.bucket, key, expiresInSeconds);
  }

  localPath(_key: string): undefined {
    return undefined;
  }

  private bucketExists(timeoutMs?: number): Promise<boolean> {
    return this.s3.call((client) => client.bucketExists(this.bucket), timeoutMs);
  }

  private async *pages(prefix: string): AsyncIterable<StoredObject[]> {
    checkPrefix(prefix);
    for (let token = '', hasMore = true; hasMore;) {
      const page = await this.s3.call((client) =>
        client.listObjectsV2Query(this.bucket, prefix, token, '', PAGE_SIZE, ''),
      );
      yield page.objects.flatMap(({ name, size, lastModified }) =>
        name === undefined ? [] : { key: name, size, modifiedAt: lastModified },
      );
      token = String(page.nextContinuationToken);
      hasMore = page.isTruncated;
    }
  }

  private async remove(keys: readonly string[]): Promise<void> {
    for (let start = 0; start < keys.length; start += PAGE_SIZE) {
      const batch = keys.slice(start, start + PAGE_SIZE);
      // The server returns 200 and lists the keys that it could not delete.
      const refused = await this.s3.call((client) => client.removeObjects(this.bucket, batch));
      const failures = refused.filter((entry) => (entry as { Code?: string }).Code !== 'NoSuchKey');
      if (failures.length > 0) throw storeFailure(new Error(`Not deleted: ${JSON.stringify(failures[0])}`));
    }
  }
}
