import { Inject, Injectable } from '@nestjs/common';
import { AssayError } from '#contract';
import { DATABASE, type Database, SETTINGS, type Settings } from '#platform';
import { DatasetsService } from '../datasets/datasets.service.js';
import { ModelsService } from '../models/models.service.js';

const DAY_MS = 86_400_000;

/** Deletes old records of work, and old results that were never given a name. Whatever has a name stays. */
@Injectable()
export class Retention {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly datasets: DatasetsService,
    private readonly models: ModelsService,
  ) {}

  async enforce(): Promise<void> {
    if (this.settings.ASSAY_RETENTION_DAYS === 0) return;
    const cutOff = new Date(Date.now() - this.settings.ASSAY_RETENTION_DAYS * DAY_MS);
    await this.database.workflow.deleteMany({ where: { endedAt: { lt: cutOff } } });
    await this.database.job.deleteMany({ where: { endedAt: { lt: cutOff } } });

    // A delete refuses what a job or a schedule needs. The training data of a model is kept as well.
    const models = await this.database.$queryRaw<{ id: string; projectId: string }[]>`
      SELECT "id", "projectId" FROM "Model" m WHERE "name" IS NULL AND "createdAt" < ${cutOff}`;
    for (const { id, projectId } of models) await this.models.delete(projectId, id).catch(unlessRefused);
    const datasets = await this.database.$queryRaw<{ id: string; projectId: string }[]>`
      SELECT "id", "projectId" FROM "Dataset" d WHERE "name" IS NULL AND "createdAt" < ${cutOff}
        AND NOT EXISTS (SELECT FROM "Model" WHERE "datasetId" = d."id")`;
    for (const { id, projectId } of datasets) await this.datasets.delete(projectId, id).catch(unlessRefused);
  }
}

/** One that a job needs, or that another worker has just deleted, is left for now. */
function unlessRefused(error: unknown): void {
  if (!(error instanceof AssayError) || error.isRetryable) throw error;
}
