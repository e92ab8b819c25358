import { Inject, Injectable } from '@nestjs/common';
import { AssayError, type Dataset, descriptorOf, type Job, type JobKind, type Model } from '#contract';
import { DATABASE, type Database, JobQueue, type QueuedJob, type Transaction } from '#platform';
import { lockInputs, OutdatedOutputError } from '../common/in-use.js';
import { lockName } from '../common/versions.js';
import { AutomaticProfiles } from '../datasets/automatic-profiles.service.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { ProfilesService } from '../datasets/profiles.service.js';
import { DatasetVersions } from '../datasets/versions.service.js';
import type { JobOutput } from '../handlers/job-output.js';
import { ModelsService } from '../models/models.service.js';
import { PromotionsService } from '../models/promotions.service.js';
import { type Attempt, leasedBy } from '../jobs/attempts.service.js';
import { fingerprintOf } from './fingerprint.js';
import { toJob } from '../jobs/job-row.js';

@Injectable()
export class Publisher {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly queue: JobQueue,
    private readonly datasets: DatasetsService,
    private readonly versions: DatasetVersions,
    private readonly automaticProfiles: AutomaticProfiles,
    private readonly models: ModelsService,
    private readonly profiles: ProfilesService,
    private readonly promotions: PromotionsService,
  ) {}

  /** The outputs and the job's end in one transaction. False if the attempt has lost its lease. */
  async publish(attempt: Attempt, output: JobOutput): Promise<boolean> {
    const followUps = await this.database.$transaction((tx) => this.record(tx, attempt, output));
    if (followUps) await this.queue.enqueue(followUps);
    return followUps !== undefined;
  }

  private async record(
    tx: Transaction,
    attempt: Attempt,
    output: JobOutput,
  ): Promise<QueuedJob[] | undefined> {
    const { projectId, jobId } = attempt;
    const [row] = await tx.job.updateManyAndReturn({
      where: leasedBy(attempt),
      data: { status: 'SUCCEEDED', progress: 1 },
    });
    if (!row) return undefined;

    const { appendsTo, reuses } = output;
    if (appendsTo !== undefined)
      await this.checkStillNewest(tx, projectId, output.dataset?.name ?? '', appendsTo);
    const origin = {
      projectId,
      jobId,
      inputIds: [...new Set([...row.inputIds, ...(appendsTo ? [appendsTo] : [])])],
    };
    const kept = reuses ? await this.keepReused(tx, projectId, reuses, output) : {};
    const dataset =
      kept.dataset ?? (output.dataset && (await this.versions.create(tx, origin, output.dataset, appendsTo)));
    const model = kept.model ?? (output.model && (await this.models.create(tx, origin, output.model)));
    if (output.promotion) await this.promote(tx, projectId, output.promotion);
    const profile =
      output.profile && (await this.profiles.save(tx, output.profile.datasetId, output.profile.profile));
    const { resultIs } = descriptorOf(row.kind as JobKind);
    const stored = { dataset, model, profile };
    const resultJson = JSON.stringify(resultIs ? stored[resultIs] : output.result);
    await tx.job.updateMany({
      where: { id: jobId },
      data: {
        // Set together with the outputs, since a trigger on it writes the job's webhook messages.
        endedAt: new Date(),
        resultJson,
        resultBytes: resultJson.length,
        datasetId: dataset?.id,
        modelId: model?.id,
        reusedJobId: reuses && (reuses.reusedJobId ?? reuses.id),
        fingerprint: output.isDeterministic ? fingerprintOf(toJob(row)) : undefined,
      },
    });
    return dataset?.name && !kept.dataset ? this.automaticProfiles.plan(tx, dataset, row, appendsTo) : [];
  }

  /**
   * Locks the reused job's outputs, whose objects the new ones share. One that is still what its name
   * means is the output itself, so that repeating a chain of jobs makes no new versions.
   */
  private async keepReused(
    tx: Transaction,
    projectId: string,
    earlier: Job,
    output: JobOutput,
  ): Promise<{ dataset?: Dataset; model?: Model }> {
    const ids = [earlier.datasetId, earlier.modelId].filter((id) => id !== null);
    await lockInputs(tx, ids).catch((error: unknown) => {
      throw error instanceof AssayError ? new OutdatedOutputError() : error;
    });
    const current = async <T extends { id: string; name: string | null }>(
      service: { get(projectId: string, ref: string, tx: Transaction): Promise<T> },
      id: string | null,
      name: string | undefined,
    ): Promise<T | undefined> => {
      const made = id === null ? undefined : await service.get(projectId, id, tx);
      if (!made || made.name !== (name ?? null)) return undefined;
      return name === undefined || (await service.get(projectId, name, tx)).id === id ? made : undefined;
    };
    return {
      dataset: await current(this.datasets, earlier.datasetId, output.dataset?.name),
      model: await current(this.models, earlier.modelId, output.model?.name),
    };
  }

  private async promote(
    tx: Transaction,
    projectId: string,
    { winnerId, candidate, comparedWithId }: NonNullable<JobOutput['promotion']>,
  ): Promise<void> {
    await lockName(tx, projectId, 'model', candidate.name ?? '');
    if ((await this.models.versionToBeat(projectId, candidate, tx))?.id !== comparedWithId)
      throw new OutdatedOutputError();
    await this.promotions.promoteIn(tx, projectId, candidate.name ?? '', winnerId);
  }

  /** Locks the name and the version until the end of the transaction, so no rows are lost and no file is deleted. */
  private async checkStillNewest(
    tx: Transaction,
    projectId: string,
    name: string,
    id: string | null,
  ): Promise<void> {
    await lockName(tx, projectId, 'dataset', name);
    await tx.$executeRaw`SELECT 1 FROM "Dataset" WHERE "id" = ${id} FOR KEY SHARE`;
    if (((await this.datasets.findNewest(projectId, name, tx))?.id ?? null) !== id)
      throw new OutdatedOutputError();
  }
}
