import { Inject, Injectable } from '@nestjs/common';
import type { Dataset, FileReading, Reading } from '#contract';
import { DATABASE, type Database, type DatasetRow, type Prisma, type Transaction } from '#platform';
import { newId } from '../common/ids.js';
import { type Ingest, ingestsInRow } from './ingests.js';

/** Up to so many ingests, a version also repeats the files and uploads of those before it. */
const MAX_REPEATED_INGESTS = 20;

/** The columns of a version's row that say how it was read. */
export interface Read {
  reading: Reading;
  uploadIds: string[];
  historyId?: string;
  ingestCount?: number;
}

/** A history lists a dataset's ingests, once for all the versions that appends made. Each has the first `ingestCount`. */
@Injectable()
export class Histories {
  constructor(@Inject(DATABASE) private readonly database: Database) {}

  /** Adds an ingest to the history of `earlier`, with its name locked. `reading` has only the new files. */
  async append(tx: Transaction, earlier: DatasetRow, ingest: Ingest, reading: Reading): Promise<Read> {
    const before = JSON.parse(earlier.readingJson ?? 'null') as Reading | null;
    // Rows that a job made cannot be read again, and so neither can a dataset that holds some.
    const uploadIds = earlier.uploadIds.length > 0 ? ingest.uploadIds : [];
    const historyId = earlier.historyId ?? newId('his');
    const rowOf = (
      one: Ingest,
      position: number,
      kept: string[],
      files: FileReading[],
    ): Prisma.IngestCreateManyInput => ({
      historyId,
      position,
      projectId: earlier.projectId,
      uploadIds: kept,
      ingestJson: JSON.stringify(one),
      filesJson: JSON.stringify(files),
    });
    const first = (earlier.historyId ? [] : await ingestsInRow(tx, earlier)).map((one, at) =>
      at === 0 ? rowOf(one, at, earlier.uploadIds, before?.files ?? []) : rowOf(one, at, [], []),
    );
    const position = earlier.ingestCount + first.length;
    await tx.ingest.createMany({
      data: [...first, rowOf(ingest, position, ingest.uploadIds, reading.files)],
    });
    const place = { historyId, ingestCount: position + 1 };
    const files = before?.files ?? [];
    if (position < MAX_REPEATED_INGESTS)
      return {
        ...place,
        reading: { ...reading, files: [...files, ...reading.files] },
        uploadIds: [...earlier.uploadIds, ...uploadIds],
      };
    const omittedFileCount = (before?.omittedFileCount ?? 0) + files.length;
    return { ...place, reading: { ...reading, omittedFileCount }, uploadIds };
  }

  async ingestsOf(datasetId: string): Promise<Ingest[]> {
    const row = await this.database.dataset.findUniqueOrThrow({ where: { id: datasetId } });
    if (!row.historyId) return ingestsInRow(this.database, row);
    const rows = await this.database.ingest.findMany({
      where: { historyId: row.historyId, position: { lt: row.ingestCount } },
      select: { ingestJson: true },
      orderBy: { position: 'asc' },
    });
    return rows.map(({ ingestJson }) => JSON.parse(ingestJson) as Ingest);
  }

  /** The same datasets, with the files and uploads of all their ingests. */
  async complete(datasets: readonly Dataset[]): Promise<Dataset[]> {
    const ids = datasets.filter(({ reading }) => reading?.omittedFileCount).map(({ id }) => id);
    if (ids.length === 0) return [...datasets];
    // One statement, so that a delete cannot come between the versions and their history.
    const histories = await this.database.$queryRaw<
      { counts: Record<string, number>; ingests: [uploadIds: string[], filesJson: string][] }[]
    >`
      SELECT d."counts", (
        SELECT json_agg(json_build_array("uploadIds", "filesJson") ORDER BY "position") FROM "Ingest"
        WHERE "historyId" = d."historyId" AND "position" < d."longest") AS "ingests"
      FROM (
        SELECT "historyId", max("ingestCount") AS "longest", json_object_agg("id", "ingestCount") AS "counts"
        FROM "Dataset" WHERE "id" = ANY(${ids}) GROUP BY "historyId") d`;
    const whole = new Map(
      histories.flatMap(({ counts, ingests }) => {
        const parsed = ingests.map(([uploadIds, json]) => ({
          uploadIds,
          files: JSON.parse(json) as FileReading[],
        }));
        return Object.entries(counts).map(([id, count]) => [id, parsed.slice(0, count)]);
      }),
    );
    return datasets.map((dataset) => {
      const ingests = whole.get(dataset.id);
      if (!ingests || !dataset.reading) return dataset;
      const reading = {
        ...dataset.reading,
        files: ingests.flatMap(({ files }) => files),
        omittedFileCount: undefined,
      };
      const uploadIds = dataset.uploadIds.length > 0 ? ingests.flatMap((ingest) => ingest.uploadIds) : [];
      return { ...dataset, reading, uploadIds };
    });
  }

  /** After a version is deleted, with its name locked: drops the ingests that no version has. Returns their uploads. */
  async shrink(tx: Transaction, historyId: string): Promise<string[]> {
    const dropped = await tx.$queryRaw<{ uploadIds: string[] }[]>`
      DELETE FROM "Ingest" WHERE "historyId" = ${historyId}
        AND "position" >= (SELECT coalesce(max("ingestCount"), 0) FROM "Dataset" WHERE "historyId" = ${historyId})
      RETURNING "uploadIds"`;
    return dropped.flatMap((row) => row.uploadIds);
  }
}
