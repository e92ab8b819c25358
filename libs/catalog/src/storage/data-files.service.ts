import { Inject, Injectable } from '@nestjs/common';
import type { StoredFile } from '#manifest';
import { DATABASE, type Database, LOGGER, type Logger, type Transaction } from '#platform';

/** How long a file outlasts its last use. A reader that takes longer renews that. */
export const KEEP_SECONDS = 30;
const RENEWALS_PER_PERIOD = 4;

export const keysOf = (files: readonly StoredFile[]): string[] => [
  ...new Set(files.map((file) => file.objectKey)),
];

/**
 * The record of each Parquet file of a table. An object is deleted only after its record, and a record only when no
 * manifest names it and no reader holds it. Records are locked in the order of their keys, so no two lockers deadlock.
 */
@Injectable()
export class DataFiles {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async record(tx: Transaction, projectId: string, files: readonly StoredFile[]): Promise<void> {
    if (files.length === 0) return;
    await tx.dataFile.createMany({
      data: files.map((file) => ({ projectId, objectKey: file.objectKey, ...descriptionOf(file) })),
      skipDuplicates: true,
    });
  }

  async describe(file: StoredFile): Promise<void> {
    await this.database.dataFile.updateMany({
      where: { objectKey: file.objectKey },
      data: descriptionOf(file),
    });
  }

  /** Keeps them until the transaction ends. False if one is gone. */
  async lock(tx: Transaction, keys: readonly string[]): Promise<boolean> {
    if (keys.length === 0) return true;
    const count = await tx.$executeRaw`
      SELECT 1 FROM "DataFile" WHERE "objectKey" = ANY(${keys}) ORDER BY "objectKey" FOR KEY SHARE`;
    return count === keys.length;
  }

  async keepAWhile(keys: readonly string[], tx: Transaction = this.database): Promise<void> {
    await tx.$executeRaw`
      UPDATE "DataFile" SET "keepUntil" = now() + make_interval(secs => ${KEEP_SECONDS})
      WHERE "objectKey" IN (
        SELECT "objectKey" FROM "DataFile" WHERE "objectKey" = ANY(${keys}) ORDER BY "objectKey" FOR NO KEY UPDATE)`;
  }

  /** Keeps files that a merge replaces meanwhile, until the returned function is called. A short read costs no query. */
  hold(keys: readonly string[]): () => void {
    const renew = (): void =>
      void this.keepAWhile(keys).catch((err: unknown) =>
        this.logger.warn({ err }, 'Could not hold files in use'),
      );
    const timer = setInterval(renew, (1000 * KEEP_SECONDS) / RENEWALS_PER_PERIOD).unref();
    return () => clearInterval(timer);
  }

  /** Some of the files whose time has run out. `forgetUnused` takes each off this list. */
  async expired(limit: number): Promise<string[]> {
    const rows = await this.database.$queryRaw<{ objectKey: string }[]>`
      SELECT "objectKey" FROM "DataFile" WHERE "keepUntil" <= now() LIMIT ${limit}`;
    return rows.map((row) => row.objectKey);
  }

  /** Deletes the records, among these, that nothing needs. */
  async forgetUnused(keys: readonly string[]): Promise<void> {
    await this.database.$transaction(async (tx) => {
      // A statement of its own, so that the next one sees any manifest that was published meanwhile.
      const locked = await tx.$queryRaw<{ objectKey: string }[]>`
        SELECT "objectKey" FROM "DataFile" f
        WHERE "objectKey" = ANY(${keys}) AND ("keepUntil" <= now()
          OR "keepUntil" IS NULL AND NOT EXISTS (SELECT FROM "ManifestFile" WHERE "objectKey" = f."objectKey"))
        ORDER BY "objectKey" FOR UPDATE`;
      if (locked.length === 0) return;
      const where = { objectKey: { in: locked.map((row) => row.objectKey) } };
      await tx.dataFile.deleteMany({ where: { ...where, uses: { none: {} } } });
      await tx.dataFile.updateMany({ where, data: { keepUntil: null } });
    });
  }
}

const descriptionOf = ({ bytes, stats }: StoredFile): { bytes?: number; statsJson?: string } => ({
  bytes,
  statsJson: stats && JSON.stringify(stats),
});
