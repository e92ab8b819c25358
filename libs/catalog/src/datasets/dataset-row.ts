import type { Column, Dataset, Warning } from '#contract';
import type { DatasetRow } from '#platform';
import type { StoredReading } from './earlier-warnings.js';
import type { WithIngests } from './ingests.js';

/** Of a long history, it has only its own files and uploads. `Histories.complete` adds the others. */
export function toDataset(row: DatasetRow): Dataset {
  const reading = JSON.parse(row.readingJson ?? 'null') as (StoredReading & WithIngests) | null;
  delete reading?.earlierWarnings;
  delete reading?.ingests;
  return {
    id: row.id,
    name: row.name,
    version: row.version,
    rowCount: Number(row.rowCount),
    columns: JSON.parse(row.columnsJson) as Column[],
    warnings: JSON.parse(row.warningsJson) as Warning[],
    reading,
    uploadIds: row.uploadIds,
    jobId: row.jobId,
    inputIds: row.inputIds,
    createdAt: row.createdAt.toISOString(),
  };
}
