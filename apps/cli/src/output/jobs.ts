import type { Job, JobSpec, ResultOf, TableResult, Workflow } from '#client';
import { describeEvaluation, describeModel, describePromotion } from './models.js';
import { formatTable } from './table.js';
import { describeDataset, describeDrift, describeOutliers, describeProfile, describeRows } from './tables.js';
import { formatTimestamp, paragraphs, printable } from './text.js';

/** A kind that is not listed is printed by `describeAnyResult`. */
const DESCRIBE: { [Key in keyof JobSpec]?: (result: ResultOf<Key>, limit?: number) => string } = {
  ingest: describeDataset,
  profile: describeProfile,
  outliers: describeOutliers,
  train: describeModel,
  evaluate: describeEvaluation,
  drift: describeDrift,
  promote: describePromotion,
};

/** A table as its rows, and anything else as JSON. */
function describeAnyResult(result: object, limit?: number): string {
  if ('columns' in result && 'rows' in result) return describeRows(result as TableResult, limit);
  return JSON.stringify(result, null, 2).split('\n').map(printable).join('\n');
}

/** Its result, or why it has none. */
export function describeJob(
  { id, kind, status, progress, result, error, datasetId, spec }: Job,
  limit?: number,
): string {
  if (!result) {
    const state = status === 'RUNNING' ? `${status}, ${Math.floor(progress * 100)}%` : status;
    return paragraphs(`${id}: ${kind} ${state}`, error && `${printable(error.message)} [${error.code}]`);
  }
  const [key] = Object.keys(spec) as (keyof JobSpec)[];
  const { saveAs } = spec[key] as { saveAs?: string };
  const isDataset = 'id' in result && result.id === datasetId;
  const stored = !isDataset && datasetId && `Stored as ${printable(saveAs ?? datasetId)}`;
  return paragraphs((DESCRIBE[key] ?? describeAnyResult)(result as never, limit), stored);
}

export function formatJobs(jobs: readonly Job[]): string {
  const rows = jobs.map(({ id, kind, status, progress, createdAt, startedAt, endedAt, error }) => [
    id,
    kind,
    status === 'RUNNING' ? `${Math.floor(progress * 100)}%` : status,
    formatTimestamp(createdAt),
    startedAt && endedAt ? Math.round((Date.parse(endedAt) - Date.parse(startedAt)) / 100) / 10 : null,
    error?.code,
  ]);
  return formatTable(['id', 'kind', 'status', 'submitted', 'seconds', 'error'], rows);
}

export function describeWorkflow({ id, status, jobs }: Workflow): string {
  const rows = jobs.map((job, position) => [position, job.kind, job.status, job.jobId]);
  return paragraphs(`${id}: ${status}`, formatTable(['#', 'kind', 'status', 'job'], rows));
}
