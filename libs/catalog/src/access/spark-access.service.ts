import { createHash, randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import type { SparkTarget } from '#compute';
import { AssayError } from '#contract';
import { SETTINGS, type Settings } from '#platform';
import type { Attempt } from '../jobs/attempts.service.js';
import { ProjectsService } from './projects.service.js';

/** Spark SQL can reach all that the cluster can, other projects' data included. So the operator says who may use it. */
@Injectable()
export class SparkAccess {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly projects: ProjectsService,
  ) {}

  async forCheck(projectId: string): Promise<SparkTarget> {
    return { url: await this.urlFor(projectId), sessionId: randomUUID(), tag: 'assay-check' };
  }

  /** An attempt's session follows from its number, so that the next one can end it. */
  async forAttempt({ projectId, jobId, number }: Attempt): Promise<SparkTarget> {
    const earlier = Array.from({ length: number - 1 }, (_unused, at) => sessionOf(jobId, at + 1));
    return {
      url: await this.urlFor(projectId),
      sessionId: sessionOf(jobId, number),
      earlierSessionIds: earlier,
      tag: `assay-${jobId}`,
    };
  }

  private async urlFor(projectId: string): Promise<string> {
    const url = this.settings.ASSAY_SPARK_URL;
    if (!url)
      throw new AssayError(
        'UNSUPPORTED_ON_ENGINE',
        'engine: this server has no Spark cluster. Use DUCKDB, or have the operator set ASSAY_SPARK_URL.',
      );
    if (!(await this.projects.get(projectId)).mayUseSpark)
      throw new AssayError(
        'FORBIDDEN',
        'engine: this project may not use SPARK. Use DUCKDB, or have the operator set its mayUseSpark.',
      );
    return url;
  }
}

function sessionOf(jobId: string, attempt: number): string {
  const digits = createHash('sha256').update(`${jobId}/${attempt}`).digest('hex');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
}
