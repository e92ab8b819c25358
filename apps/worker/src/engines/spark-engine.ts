import { Inject, Injectable } from '@nestjs/common';
import { type Attempt, ComputeService, SparkAccess } from '#catalog';
import { type SparkTarget, sparkVersionOf, type TaskName, type TaskOutput } from '#compute';
import { AssayError } from '#contract';
import { LOGGER, type Logger, SETTINGS, type Settings, type TaskControls } from '#platform';
import type { AttemptObjects } from '../attempt-objects.js';
import type { JobEngine } from './job-engine.js';

const RELEASE_TIMEOUT_MS = 10_000;

/** Opens an attempt's session on the cluster. Spark reads and writes the object store itself, so the worker handles only paths. */
@Injectable()
export class SparkEngines {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
    private readonly access: SparkAccess,
    private readonly compute: ComputeService,
  ) {}

  async open(attempt: Attempt, objects: AttemptObjects, signal: AbortSignal): Promise<JobEngine> {
    const target = await this.access.forAttempt(attempt);
    const folder = await this.compute.open(signal, this.compute.sparkJobPool);
    const bucket = `s3a://${this.settings.S3_BUCKET}/`;
    const spark = { target, root: bucket + objects.prefix };
    return {
      folder,
      leavesObjects: true,
      fetchTable(stored) {
        folder.hold(stored);
        const ranges = stored.ranges.map(({ rowCount, files }) => ({
          rowCount,
          files: files.map(({ objectKey, offset, fields }) => ({ path: bucket + objectKey, offset, fields })),
        }));
        return Promise.resolve({ columns: stored.columns, ranges });
      },
      gainsFromNeed: () => false,
      run: <Name extends TaskName>(task: Name, input: object, controls: Omit<TaskControls, 'signal'>) =>
        folder.run(...sparkVersionOf(task, input, spark), controls) as Promise<TaskOutput<Name>>,
      async storeFiles(paths) {
        const stored = paths.map((path) => ({ objectKey: path.slice(bucket.length) }));
        if (await objects.countExisting(stored.map((file) => file.objectKey))) return stored;
        throw new AssayError(
          'SPARK_FAILED',
          'Spark wrote to another object store than Assay’s. The operator must give both the same.',
        );
      },
      close: async () => {
        await this.releaseSession(target, folder.path, attempt);
        await folder.close();
      },
    };
  }

  /** A separate task, since the job's own compute process may have been killed. */
  private async releaseSession(target: SparkTarget, workDir: string, { jobId }: Attempt): Promise<void> {
    await this.compute.sparkJobPool
      .run(
        { task: 'releaseSpark', input: target, workDir },
        { signal: AbortSignal.timeout(RELEASE_TIMEOUT_MS) },
      )
      .catch((err: unknown) => this.logger.debug({ err, jobId }, 'Could not end the Spark session'));
  }
}
