import { type Attempt, attemptPrefix, type JobOutput, type StoredTable } from '#catalog';
import type { LocalTable, SparkPlace, SparkTarget, TableOutput } from '#compute';
import { AssayError } from '#contract';
import type { JobServices } from './job-services.js';

/** An attempt's session on the cluster. Spark reads and writes the object store itself, so only addresses pass through here. */
export class SparkJob {
  readonly place: SparkPlace;
  private readonly bucket: string;
  private readonly prefix: string;

  constructor(
    target: SparkTarget,
    private readonly attempt: Attempt,
    private readonly services: JobServices,
  ) {
    this.bucket = `s3a://${services.platform.settings.S3_BUCKET}/`;
    this.prefix = attemptPrefix(attempt.projectId, attempt.jobId, attempt.number);
    this.place = { target, root: this.bucket + this.prefix };
  }

  locate({ columns, parts }: StoredTable): LocalTable {
    return {
      columns,
      parts: parts.map(({ objectKey, rowCount }) => ({ path: this.bucket + objectKey, rowCount })),
    };
  }

  /** Takes what Spark wrote as the job's output, once Assay's own view of the store has all of it. */
  async adopt({ table, warnings, result }: TableOutput, name: string | undefined): Promise<JobOutput> {
    const { platform, quotas } = this.services;
    const parts = table.parts.map(({ path, rowCount }) => ({
      objectKey: path.slice(this.bucket.length),
      rowCount,
    }));
    const sizes = new Map<string, number>();
    for await (const { key, size } of platform.objects.list(this.prefix)) sizes.set(key, size);
    if (!parts.every(({ objectKey }) => sizes.has(objectKey)))
      throw new AssayError(
        'SPARK_FAILED',
        'Spark wrote to another object store than Assay’s. The operator must give both the same.',
      );
    const bytes = parts.reduce((sum, { objectKey }) => sum + (sizes.get(objectKey) ?? 0), 0);
    await quotas.count(this.attempt.projectId, bytes);
    await quotas.requireRoomForBytes(this.attempt.projectId, 0);
    return { dataset: { name, columns: table.columns, parts, warnings }, result };
  }
}
