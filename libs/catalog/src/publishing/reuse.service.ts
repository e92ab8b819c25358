import { Inject, Injectable } from '@nestjs/common';
import { descriptorOf, type Job, type JobSpec, outputNames, type Profile } from '#contract';
import { DATABASE, type Database } from '#platform';
import { DatasetsService } from '../datasets/datasets.service.js';
import type { JobOutput } from '../handlers/job-output.js';
import type { StoredReport } from '../models/models.service.js';
import { fingerprintOf } from './fingerprint.js';
import { toJob } from '../jobs/job-row.js';

/** Finds the stored result of an earlier job that did the very same work. */
@Injectable()
export class ReuseService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly datasets: DatasetsService,
  ) {}

  async findOutput(projectId: string, job: Job): Promise<JobOutput | undefined> {
    const fingerprint = fingerprintOf(job);
    if (!fingerprint || !job.reuse) return undefined;
    const row = await this.database.job.findFirst({
      where: { projectId, fingerprint, status: 'SUCCEEDED' },
      orderBy: { id: 'desc' },
    });
    if (!row) return undefined;
    const earlier = toJob(row);
    const output = await this.outputOf(projectId, earlier, job.spec);
    return output && { ...output, reuses: earlier, isDeterministic: true };
  }

  /** Nothing if what the job made has been deleted. */
  private async outputOf(projectId: string, earlier: Job, spec: JobSpec): Promise<JobOutput | undefined> {
    const names = outputNames(spec);
    const output: JobOutput = { result: earlier.result ?? undefined };
    if (descriptorOf(earlier.kind).resultIs === 'profile')
      output.profile = { datasetId: earlier.inputs[0].id, profile: earlier.result as Profile };
    if (earlier.datasetId) {
      const [dataset] = await this.datasets.getMany(projectId, [earlier.datasetId]);
      if (!dataset) return undefined;
      output.dataset = {
        ...(await this.datasets.tableOf(dataset)),
        name: names.dataset,
        warnings: dataset.warnings,
      };
    }
    if (earlier.modelId) {
      const model = await this.database.model.findUnique({ where: { id: earlier.modelId } });
      if (!model) return undefined;
      output.model = {
        name: names.model,
        datasetId: model.datasetId,
        objectKey: model.objectKey,
        report: JSON.parse(model.reportJson) as StoredReport,
      };
    }
    return output;
  }
}
