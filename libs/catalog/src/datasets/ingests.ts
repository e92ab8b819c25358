import type { Dataset, JobSpec, ReadOptions } from '#contract';
import type { Transaction } from '#platform';
import { attemptOfKey } from '../storage/object-keys.js';
import type { StoredPart } from '../storage/stored-table.js';

/** How a run of a dataset's parts was read. A dataset has one for its first rows, and one for each append. */
export interface Ingest {
  /** None for rows that a job made. */
  uploadIds: string[];
  options: ReadOptions;
  partCount: number;
}

/** What a stored reading holds besides what clients see. Older datasets lack it. */
export interface WithIngests {
  ingests?: Ingest[];
}

/** For a dataset that has no record of its ingests: each job's parts, with what is still known of that job. */
export async function inferIngests(
  database: Transaction,
  dataset: Dataset,
  parts: readonly StoredPart[],
): Promise<Ingest[]> {
  if (!dataset.reading) return [{ uploadIds: [], options: {}, partCount: parts.length }];
  const partCounts = new Map<string, number>();
  for (const { jobId } of parts.map((part) => attemptOfKey(part.objectKey)))
    partCounts.set(jobId, (partCounts.get(jobId) ?? 0) + 1);
  const jobs = await database.job.findMany({
    where: { id: { in: [...partCounts.keys()] } },
    select: { id: true, specJson: true },
  });
  const specs = new Map(jobs.map(({ id, specJson }) => [id, (JSON.parse(specJson) as JobSpec).ingest]));
  // Each append added one upload, and the first job read all the others.
  const firstCount = dataset.uploadIds.length - partCounts.size + 1;
  return [...partCounts].map(([jobId, partCount], at) => {
    const spec = specs.get(jobId);
    const byPosition =
      firstCount > 0 ? dataset.uploadIds.slice(at === 0 ? 0 : firstCount + at - 1, firstCount + at) : [];
    return { uploadIds: spec?.upload ? [spec.upload] : byPosition, options: spec?.options ?? {}, partCount };
  });
}
