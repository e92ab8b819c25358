import { Inject, Injectable } from '@nestjs/common';
import {
  DATABASE,
  type Database,
  LOGGER,
  type Logger,
  OBJECT_STORE,
  type ObjectStore,
  SETTINGS,
  type Settings,
  type StoredObject,
} from '#platform';
import { DataFiles } from './data-files.service.js';
import { Quotas } from './quotas.service.js';
import { attemptOfKey, outputsPrefix, uploadOfKey, uploadPrefix, uploadsPrefix } from './object-keys.js';

const BATCH_SIZE = 500;
const DAY_MS = 86_400_000;

/** Deletes stored bytes that nothing refers to. It looks only in projects that this database knows. */
@Injectable()
export class Sweeper {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly quotas: Quotas,
    private readonly files: DataFiles,
  ) {}

  async sweep(): Promise<void> {
    const staleBefore = new Date(Date.now() - this.settings.ASSAY_UPLOAD_TTL_SECONDS * 1000);
    await this.database.idempotencyKey.deleteMany({
      where: { createdAt: { lt: new Date(Date.now() - DAY_MS) } },
    });
    const expired = await this.database.upload.findMany({
      where: { expiresAt: { lt: new Date() } },
      select: { id: true },
    });
    await this.deleteUnusedUploads(expired.map((upload) => upload.id));
    for (const { id } of await this.database.project.findMany({ select: { id: true } })) {
      await this.sweepOutputs(outputsPrefix(id));
      await this.sweepUploadsWithoutRow(id, staleBefore);
      await this.quotas.measure(id);
    }
    await this.objects.discardAbandonedWrites(new Date(Date.now() - DAY_MS));
  }

  /** Deletes the files that a merge replaced, once no reader holds them. */
  async sweepExpired(): Promise<void> {
    const keys = await this.files.expired(BATCH_SIZE);
    if (keys.length === 0) return;
    await this.files.forgetUnused(keys);
    await this.deleteUnusedOutputs(keys);
  }

  /** For clean-ups that must not fail a request. The next sweep gets what they miss. */
  async tryTo(cleanUp: Promise<unknown>): Promise<void> {
    await cleanUp.catch((err: unknown) => this.logger.warn({ err }, 'Left objects for the next sweep'));
  }

  async sweepOutputs(prefix: string): Promise<void> {
    for await (const batch of inBatches(this.objects.list(prefix))) {
      await this.deleteUnusedOutputs(batch.map((object) => object.key));
    }
  }

  async deleteUnusedOutputs(keys: readonly string[]): Promise<void> {
    // Attempts first and references second: an attempt seen to be over can never publish.
    const running = await this.database.job.findMany({
      where: { id: { in: keys.map((key) => attemptOfKey(key).jobId) }, status: 'RUNNING' },
      select: { id: true, attempt: true },
    });
    const finished = keys.filter((key) => {
      const { jobId, attempt } = attemptOfKey(key);
      return !running.some((job) => job.id === jobId && job.attempt === attempt);
    });
    await this.files.forgetUnused(finished);
    const used = await this.database.$queryRaw<{ objectKey: string }[]>`
      SELECT "objectKey" FROM "DataFile" WHERE "objectKey" = ANY(${finished})
      UNION SELECT "objectKey" FROM "Model" WHERE "objectKey" = ANY(${finished})`;
    const kept = new Set(used.map((row) => row.objectKey));
    await this.objects.delete(finished.filter((key) => !kept.has(key)));
  }

  /** Of these ids, the uploads that no dataset was read from and no unfinished job needs. */
  async deleteUnusedUploads(ids: readonly string[]): Promise<void> {
    const deleted = await this.database.$transaction(async (tx) => {
      // A statement of its own, so that the next one sees any job that was submitted meanwhile.
      await tx.$executeRaw`SELECT 1 FROM "Upload" WHERE "id" = ANY(${ids}) ORDER BY "id" FOR UPDATE`;
      return tx.$queryRaw<{ id: string; projectId: string }[]>`
        DELETE FROM "Upload" u WHERE u."id" = ANY(${ids})
          AND NOT EXISTS (SELECT FROM "Dataset" WHERE "uploadIds" @> ARRAY[u."id"])
          AND NOT EXISTS (SELECT FROM "Ingest" WHERE "uploadIds" @> ARRAY[u."id"])
          AND NOT EXISTS (SELECT FROM "Job" WHERE "status" IN ('QUEUED', 'RUNNING') AND u."id" = ANY("inputIds"))
        RETURNING u."id", u."projectId"`;
    });
    for (const { id, projectId } of deleted) await this.objects.deletePrefix(uploadPrefix(projectId, id));
  }

  /** A streamed upload gets its row only when all its files are in, so recent objects are spared. */
  private async sweepUploadsWithoutRow(projectId: string, staleBefore: Date): Promise<void> {
    for await (const batch of inBatches(this.objects.list(uploadsPrefix(projectId)))) {
      const stale = batch.filter((object) => object.modifiedAt < staleBefore).map((object) => object.key);
      const rows = await this.database.upload.findMany({
        where: { id: { in: stale.map(uploadOfKey) } },
        select: { id: true },
      });
      const known = new Set(rows.map((row) => row.id));
      await this.objects.delete(stale.filter((key) => !known.has(uploadOfKey(key))));
    }
  }
}

async function* inBatches(objects: AsyncIterable<StoredObject>): AsyncGenerator<StoredObject[]> {
  let batch: StoredObject[] = [];
  for await (const object of objects) {
    if (batch.push(object) < BATCH_SIZE) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
