import type { JobSpec, ReadOptions } from '#contract';
import type { DatasetRow, Transaction } from '#platform';

/** How a run of a dataset's rows was read. A dataset has one for its first rows, and one for each append. */
export interface Ingest {
  /** None for rows that a job made. */
  uploadIds: string[];
  options: ReadOptions;
  rowCount: number;
  /** The earlier rows that its key replaced. */
  replacedRowCount?: number;
}

/** What the stored reading of a dataset with no history holds besides what clients see. Format 4 counted parts. */
export interface WithIngests {
  ingests?: (Ingest | (Omit<Ingest, 'rowCount'> & { partCount: number }))[];
}

type Part = [jobId: string, rowCount: number];

const rowsIn = (parts: readonly Part[]): number => parts.reduce((sum, [, rowCount]) => sum + rowCount, 0);

/** The ingests of a version that has no history of its own: a first version, or one that an earlier release stored. */
export async function ingestsInRow(tx: Transaction, row: DatasetRow): Promise<Ingest[]> {
  if (!row.readingJson) return [{ uploadIds: [], options: {}, rowCount: Number(row.rowCount) }];
  const parts = JSON.parse(row.partsJson ?? '[]') as Part[];
  const { ingests } = JSON.parse(row.readingJson) as WithIngests;
  if (!ingests) return inferIngests(tx, row.uploadIds, parts);
  return ingests.map((ingest) =>
    'partCount' in ingest
      ? {
          uploadIds: ingest.uploadIds,
          options: ingest.options,
          rowCount: rowsIn(parts.splice(0, ingest.partCount)),
        }
      : ingest,
  );
}

/** Each job's rows, with what is still known of that job. */
async function inferIngests(tx: Transaction, uploadIds: string[], parts: readonly Part[]): Promise<Ingest[]> {
  const rowCounts = new Map<string, number>();
  for (const [jobId, rowCount] of parts) rowCounts.set(jobId, (rowCounts.get(jobId) ?? 0) + rowCount);
  const jobs = await tx.job.findMany({
    where: { id: { in: [...rowCounts.keys()] } },
    select: { id: true, specJson: true },
  });
  const specs = new Map(jobs.map(({ id, specJson }) => [id, (JSON.parse(specJson) as JobSpec).ingest]));
  // Each append added one upload, and the first job read all the others.
  const firstCount = uploadIds.length - rowCounts.size + 1;
  return [...rowCounts].map(([jobId, rowCount], at) => {
    const spec = specs.get(jobId);
    const byPosition =
      firstCount > 0 ? uploadIds.slice(at === 0 ? 0 : firstCount + at - 1, firstCount + at) : [];
    return { uploadIds: spec?.upload ? [spec.upload] : byPosition, options: spec?.options ?? {}, rowCount };
  });
}
