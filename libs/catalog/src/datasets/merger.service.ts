import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { Inject, Injectable } from '@nestjs/common';
import {
  asTheyAre,
  filesOf,
  type Merge,
  namesOf,
  planMerge,
  rowCountOf,
  type StoredFile,
  type StoredRange,
} from '#manifest';
import {
  DATABASE,
  type Database,
  explainFailure,
  LOGGER,
  type Logger,
  MEBIBYTE,
  OBJECT_STORE,
  ObjectNotFoundError,
  type ObjectStore,
  SETTINGS,
  type Settings,
} from '#platform';
import { newId } from '../common/ids.js';
import { ComputeService } from '../compute/compute.service.js';
import { rowGroupsOf } from '../compute/fetch-table.js';
import type { WorkFolder } from '../compute/work-folder.js';
import { DataFiles, KEEP_SECONDS, keysOf } from '../storage/data-files.service.js';
import { Manifests } from '../storage/manifests.service.js';
import { attemptPrefix } from '../storage/object-keys.js';

// Describing a file means fetching all of it.
const MAX_DESCRIBED_BYTES = 64 * MEBIBYTE;
const FILES_PER_DESCRIPTION = 100;
const RETRY_SECONDS = 600;

interface Claim {
  id: string;
  projectId: string;
  changedAt: Date;
  isIdle: boolean;
}

/** Merges small ranges, and too many files side by side. A claim only saves double work: a swap checks for itself. */
@Injectable()
export class Merger {
  private readonly stopping = new AbortController();

  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly manifests: Manifests,
    private readonly files: DataFiles,
    private readonly compute: ComputeService,
  ) {}

  /** One piece of work at a time, on the manifest that has waited longest, until none is due. */
  async mergeDue(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      const claim = await this.claim();
      if (!claim) return;
      const renewal = setInterval(() => void this.renew(claim), (1000 * KEEP_SECONDS) / 3);
      const dueInSeconds = await this.work(claim)
        .finally(() => clearInterval(renewal))
        .catch((error: unknown) => this.delayAfter(claim, error));
      await this.release(claim, dueInSeconds);
    }
  }

  stop(): void {
    this.stopping.abort();
  }

  private async claim(): Promise<Claim | undefined> {
    const claims = await this.database.$queryRaw<Claim[]>`
      UPDATE "Manifest" SET "claimedUntil" = now() + make_interval(secs => ${KEEP_SECONDS})
      WHERE "id" = (
        SELECT "id" FROM "Manifest" WHERE "mergeAt" <= now() AND ("claimedUntil" IS NULL OR "claimedUntil" <= now())
        ORDER BY "mergeAt" LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED)
      RETURNING "id", "projectId", "changedAt",
        "changedAt" + make_interval(secs => ${this.settings.ASSAY_MERGE_AFTER_SECONDS}) <= now() AS "isIdle"`;
    return claims.at(0);
  }

  private async renew({ id }: Claim): Promise<void> {
    await this.database.$executeRaw`
      UPDATE "Manifest" SET "claimedUntil" = now() + make_interval(secs => ${KEEP_SECONDS})
      WHERE "id" = ${id} AND "claimedUntil" IS NOT NULL`.catch((err: unknown) =>
      this.logger.warn({ err, manifestId: id }, 'Could not renew the claim of a merge'),
    );
  }

  /** An append that came meanwhile has made the manifest due again, and that stands. */
  private async release({ id, changedAt }: Claim, dueInSeconds: number | null): Promise<void> {
    await this.database.$executeRaw`
      UPDATE "Manifest" SET "claimedUntil" = NULL, "mergeAt" = CASE WHEN "changedAt" = ${changedAt}
        THEN now() + make_interval(secs => ${dueInSeconds}::float8) ELSE "mergeAt" END
      WHERE "id" = ${id}`;
  }

  private async delayAfter({ id }: Claim, error: unknown): Promise<number> {
    if (this.stopping.signal.aborted) return 0;
    // Deleting a dataset takes its files from under a merge.
    if ((await this.database.manifest.count({ where: { id } })) > 0)
      this.logger.warn({ err: error, manifestId: id }, 'Could not merge a table’s files');
    const isBrief = error instanceof ObjectNotFoundError || explainFailure(error).code === 'UNAVAILABLE';
    return isBrief ? KEEP_SECONDS : RETRY_SECONDS;
  }

  /** Returns in how many seconds the manifest is due again, or null if nothing is left to do. */
  private async work(claim: Claim): Promise<number | null> {
    const ranges = await this.manifests.rangesOf(claim.id);
    const files = filesOf({ ranges });
    const undescribed = files.filter((file) => file.bytes === undefined).slice(0, FILES_PER_DESCRIPTION);
    if (undescribed.length > 0) return this.inFolder((folder) => this.describe(folder, undescribed));
    const others = await this.database.manifestFile.findMany({
      where: { objectKey: { in: keysOf(files) }, manifestId: { not: claim.id } },
      select: { objectKey: true },
      distinct: 'objectKey',
    });
    const merge = planMerge(ranges, { isIdle: claim.isIdle, shared: new Set(keysOf(others)) });
    if (merge) return this.inFolder((folder) => this.merge(folder, claim, ranges, merge));
    return claim.isIdle ? null : this.settings.ASSAY_MERGE_AFTER_SECONDS;
  }

  private async inFolder(work: (folder: WorkFolder) => Promise<void>): Promise<0> {
    const folder = await this.compute.open(this.stopping.signal, this.compute.jobPool);
    await work(folder).finally(() => folder.close());
    return 0;
  }

  /** For files that Spark or an earlier release wrote. */
  private async describe(folder: WorkFolder, files: readonly StoredFile[]): Promise<void> {
    for (const { objectKey } of files) {
      const bytes = await this.objects.size(objectKey);
      if (bytes === undefined) throw new ObjectNotFoundError(objectKey);
      const isAtHand = bytes <= MAX_DESCRIBED_BYTES || folder.has(objectKey);
      const stats = isAtHand
        ? (await folder.run('describeFiles', await folder.fetch([objectKey])))[0]
        : undefined;
      await this.files.describe({ objectKey, bytes, stats });
    }
  }

  private async merge(
    folder: WorkFolder,
    claim: Claim,
    all: StoredRange[],
    { start, end, kept }: Merge,
  ): Promise<void> {
    const old = all.slice(start, end);
    const ranges = [];
    folder.hold({ ranges: old });
    for (const { rowCount, files } of old) {
      const replaced = files.filter((file) => file !== kept);
      const paths = await folder.fetch(replaced.map((file) => file.objectKey));
      ranges.push({
        rowCount,
        files: replaced.map(({ offset, fields }, at) => ({ path: paths[at], offset, fields })),
      });
    }
    const rowGroups = kept && rowGroupsOf(old[0]);
    const { path, rowCount, stats } = await folder.run('mergeRanges', { ranges, rowGroups });
    const objectKey = `${attemptPrefix(claim.projectId, newId('mrg'), 1)}${randomUUID()}.parquet`;
    const file = { objectKey, bytes: (await stat(path)).size, stats };
    // The record comes first, so that no sweep takes the object, and a kill leaves nothing that is not found again.
    await this.database.$transaction(async (tx) => {
      await this.files.record(tx, claim.projectId, [file]);
      await this.files.keepAWhile([objectKey], tx);
    });
    folder.hold({ ranges: [{ files: [file] }] });
    await this.objects.putFile(objectKey, path, folder.signal);
    const files = kept ? [kept, { ...file, fields: asTheyAre(namesOf(stats.fields)) }] : [file];
    await this.manifests.swap(claim.id, rowCountOf({ ranges: all.slice(0, start) }), old, {
      rowCount,
      files,
    });
  }
}
