import { isDeepStrictEqual } from 'node:util';
import { Inject, Injectable } from '@nestjs/common';
import {
  asTheyAre,
  changeColumns,
  type FileStats,
  filesOf,
  MAX_FILES_PER_RANGE,
  rowCountOf,
  sliceRanges,
  type Source,
  type StoredFile,
  type StoredRange,
  withStarts,
} from '#manifest';
import { DATABASE, type Database, type Transaction } from '#platform';
import { newId } from '../common/ids.js';
import { OutdatedOutputError } from '../common/in-use.js';
import { DataFiles, keysOf } from './data-files.service.js';
import { attemptOfKey } from './object-keys.js';

/** A table as a version has it: the first rows of a manifest. */
export interface Prefix {
  manifestId: string;
  rowCount: number;
}

interface Author {
  projectId: string;
  jobId: string;
}

interface Entry {
  firstRow: bigint;
  rowCount: bigint;
  objectKey: string;
  fileOffset: bigint | null;
  fieldsJson: string | null;
  bytes: bigint | null;
  statsJson: string | null;
}

/**
 * A manifest lists a table's ranges. An append adds to the manifest of the version before, so a run of appended versions
 * has one between them, and a merge changes it in one place.
 */
@Injectable()
export class Manifests {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly files: DataFiles,
  ) {}

  /** A dataset's rows, or those that were set aside. None if it has been deleted. */
  async rangesOfDataset(id: string, role: 'ROWS' | 'REJECTED'): Promise<StoredRange[]> {
    const entries = await this.database.$queryRaw<(Entry & { limit: bigint })[]>`
      SELECT m.*, f."bytes", f."statsJson", d."limit" FROM (
        SELECT CASE WHEN ${role === 'ROWS'} THEN "manifestId" ELSE "rejectedManifestId" END AS "manifestId",
          CASE WHEN ${role === 'ROWS'} THEN "rowCount" ELSE "rejectedRowCount" END AS "limit"
        FROM "Dataset" WHERE "id" = ${id}) d
      JOIN "ManifestFile" m ON m."manifestId" = d."manifestId" AND m."firstRow" < greatest(d."limit", 1)
      JOIN "DataFile" f USING ("objectKey") ORDER BY m."firstRow", m."position"`;
    return sliceRanges(toRanges(entries), 0, Number(entries.at(0)?.limit));
  }

  async rangesOf(manifestId: string, tx: Transaction = this.database): Promise<StoredRange[]> {
    return toRanges(
      await tx.$queryRaw<Entry[]>`
        SELECT m.*, f."bytes", f."statsJson" FROM "ManifestFile" m JOIN "DataFile" f USING ("objectKey")
        WHERE m."manifestId" = ${manifestId} ORDER BY m."firstRow", m."position"`,
    );
  }

  /** Records a table: these ranges, after those of `base`. Returns its manifest's id. */
  async record(tx: Transaction, author: Author, ranges: StoredRange[], base?: Prefix): Promise<string> {
    const filled = ranges.filter((range) => range.rowCount > 0);
    if (!base?.rowCount) return this.create(tx, author, filled.length > 0 ? filled : ranges.slice(0, 1));
    const { manifestId, rowCount } = base;
    if (filled.length === 0) return manifestId;
    await tx.$executeRaw`
      UPDATE "Manifest" SET "changedAt" = clock_timestamp(), "mergeAt" = now() WHERE "id" = ${manifestId}`;
    const longer = await tx.$executeRaw`
      SELECT 1 FROM "ManifestFile" WHERE "manifestId" = ${manifestId} AND "firstRow" + "rowCount" > ${rowCount} LIMIT 1`;
    if (longer > 0)
      return this.create(tx, author, [
        ...sliceRanges(await this.rangesOf(manifestId, tx), 0, rowCount),
        ...filled,
      ]);
    await this.recordFiles(tx, author, filled);
    await insert(tx, manifestId, rowCount, filled);
    return manifestId;
  }

  /** Replaces consecutive ranges by one with the same rows. False if they have changed meanwhile. */
  async swap(
    manifestId: string,
    firstRow: number,
    old: StoredRange[],
    merged: StoredRange,
  ): Promise<boolean> {
    return this.database.$transaction(async (tx) => {
      await lock(tx, manifestId);
      const current = sliceRanges(await this.rangesOf(manifestId, tx), firstRow, rowCountOf({ ranges: old }));
      const kept = keysOf(merged.files);
      if (!isDeepStrictEqual(current, old) || !(await this.files.lock(tx, kept))) return false;
      await tx.manifestFile.deleteMany({
        where: { manifestId, firstRow: { gte: firstRow, lt: firstRow + Math.max(merged.rowCount, 1) } },
      });
      await insert(tx, manifestId, firstRow, [merged]);
      const [before, after] = [keysOf(filesOf({ ranges: old })), new Set(kept)];
      await this.files.keepAWhile(
        before.filter((key) => !after.has(key)),
        tx,
      );
      await tx.dataFile.updateMany({
        where: { objectKey: { in: kept.filter((key) => !before.includes(key)) } },
        data: { keepUntil: null },
      });
      return true;
    });
  }

  /** After a version is deleted: cuts the manifest to its longest version, if any. Returns the files that it had. */
  async shrink(
    tx: Transaction,
    manifestId: string,
    longest: { rowCount: number; columns: string[] } | undefined,
  ): Promise<string[]> {
    await lock(tx, manifestId);
    const ranges = await this.rangesOf(manifestId, tx);
    if (longest && longest.rowCount >= rowCountOf({ ranges })) return [];
    if (!longest) await tx.manifest.deleteMany({ where: { id: manifestId } });
    else {
      const left = sliceRanges(ranges, 0, longest.rowCount);
      const firstRow = longest.rowCount - left[left.length - 1].rowCount;
      await tx.manifestFile.deleteMany({ where: { manifestId, firstRow: { gte: firstRow } } });
      // A later append may bring a column back that only the deleted rows had.
      const last = changeColumns({ ranges: left.slice(-1) }, [], asTheyAre(longest.columns)).ranges;
      await insert(tx, manifestId, firstRow, left.at(-1) === ranges[left.length - 1] ? left.slice(-1) : last);
    }
    return keysOf(filesOf({ ranges }));
  }

  private async create(tx: Transaction, author: Author, ranges: StoredRange[]): Promise<string> {
    const id = newId('man');
    const files = filesOf({ ranges });
    const needsWork =
      ranges.length > 1 || files.length > MAX_FILES_PER_RANGE || files.some((file) => !file.bytes);
    await this.recordFiles(tx, author, ranges);
    await tx.$executeRaw`
      INSERT INTO "Manifest" ("id", "projectId", "mergeAt")
      VALUES (${id}, ${author.projectId}, CASE WHEN ${needsWork} THEN now() END)`;
    await insert(tx, id, 0, ranges);
    return id;
  }

  private async recordFiles(
    tx: Transaction,
    { projectId, jobId }: Author,
    ranges: StoredRange[],
  ): Promise<void> {
    const files = filesOf({ ranges });
    const isNew = ({ objectKey }: StoredFile): boolean => attemptOfKey(objectKey).jobId === jobId;
    await this.files.record(tx, projectId, files.filter(isNew));
    // Only a job that lost the database for a while can find a file of its input merged away.
    if (!(await this.files.lock(tx, keysOf(files.filter((file) => !isNew(file))))))
      throw new OutdatedOutputError();
  }
}

const lock = (tx: Transaction, id: string): Promise<number> =>
  tx.$executeRaw`SELECT 1 FROM "Manifest" WHERE "id" = ${id} FOR NO KEY UPDATE`;

async function insert(
  tx: Transaction,
  manifestId: string,
  firstRow: number,
  ranges: StoredRange[],
): Promise<void> {
  await tx.manifestFile.createMany({
    data: withStarts(ranges).flatMap(([{ rowCount, files }, start]) =>
      files.map(({ objectKey, offset, fields }, position) => ({
        manifestId,
        firstRow: firstRow + start,
        position,
        rowCount,
        objectKey,
        fileOffset: offset,
        fieldsJson: fields && JSON.stringify(fields),
      })),
    ),
  });
}

function toRanges(entries: readonly Entry[]): StoredRange[] {
  const ranges = new Map<bigint, StoredRange>();
  for (const { firstRow, rowCount, objectKey, fileOffset, fieldsJson, bytes, statsJson } of entries) {
    const range = ranges.get(firstRow) ?? { rowCount: Number(rowCount), files: [] };
    ranges.set(firstRow, range);
    range.files.push({
      objectKey,
      offset: fileOffset === null ? undefined : Number(fileOffset),
      fields: fieldsJson === null ? undefined : (JSON.parse(fieldsJson) as Source[]),
      bytes: bytes === null ? undefined : Number(bytes),
      stats: statsJson === null ? undefined : (JSON.parse(statsJson) as FileStats),
    });
  }
  return [...ranges.values()];
}
