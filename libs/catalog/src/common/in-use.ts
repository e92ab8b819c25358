import { AssayError } from '#contract';
import type { Transaction } from '#platform';

/** What a job's output builds on has changed meanwhile, so the job must start again. */
export class OutdatedOutputError extends Error {}

export const UNFINISHED = { in: ['QUEUED', 'RUNNING'] as ('QUEUED' | 'RUNNING')[] };

// A submission locks its inputs, and a delete removes the row before it looks for jobs. Whichever
// comes second waits for the first and then sees it, so no accepted job loses an input.

export async function lockInputs(tx: Transaction, ids: readonly string[]): Promise<void> {
  const [{ locked }] = await tx.$queryRaw<{ locked: string[] }[]>`SELECT
    ARRAY(SELECT "id" FROM "Upload" WHERE "id" = ANY(${ids}) FOR KEY SHARE) ||
    ARRAY(SELECT "id" FROM "Dataset" WHERE "id" = ANY(${ids}) FOR KEY SHARE) ||
    ARRAY(SELECT "id" FROM "Model" WHERE "id" = ANY(${ids}) FOR KEY SHARE) AS "locked"`;
  const gone = ids.find((id) => !locked.includes(id));
  if (gone) throw new AssayError('NOT_FOUND', `The input ${gone} has just been deleted.`);
}

export async function refuseIfJobsNeed(tx: Transaction, resource: string, id: string): Promise<void> {
  const jobs = await tx.job.findMany({
    where: { status: UNFINISHED, inputIds: { has: id } },
    select: { id: true },
    take: 10,
  });
  if (jobs.length === 0) return;
  const ids = jobs.map((job) => job.id).join(', ');
  throw new AssayError(
    'IN_USE',
    `Unfinished jobs need this ${resource}: ${ids}. Wait for them or cancel them.`,
  );
}
