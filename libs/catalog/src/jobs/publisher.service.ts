import { Injectable } from '@nestjs/common';
import type { JobResult, Profile } from '#contract';
import { type Delivery, Platform, type Transaction } from '#platform';
import { lockName } from '../common/versions.js';
import { DatasetsService, type NewDataset } from '../datasets/datasets.service.js';
import { ProfilesService } from '../datasets/profiles.service.js';
import { ModelsService, type NewModel } from '../models/models.service.js';
import { type Attempt, heldBy } from './attempts.service.js';
import { newJobRow } from './job-row.js';

/** What an attempt made. Its objects are stored already, but nothing refers to them yet. */
export interface JobOutput {
  dataset?: NewDataset;
  /** For an append: the newest version of the dataset's name when the work began, or null for none. */
  appendsTo?: string | null;
  /** Queues a profile of the new dataset. */
  profileNext?: boolean;
  model?: NewModel;
  profile?: { datasetId: string; profile: Profile };
  /** By default, the profile, model or dataset. */
  result?: JobResult;
}

/** Another version was stored, or the earlier one deleted, while rows were being appended to it. */
export class OutdatedAppendError extends Error {}

@Injectable()
export class Publisher {
  constructor(
    private readonly platform: Platform,
    private readonly datasets: DatasetsService,
    private readonly models: ModelsService,
    private readonly profiles: ProfilesService,
  ) {}

  /** The outputs and the job's end in one transaction. False if the attempt no longer holds the job. */
  async publish(attempt: Attempt, output: JobOutput): Promise<boolean> {
    const followUps = await this.platform.database.$transaction((tx) => this.record(tx, attempt, output));
    if (followUps) await this.platform.queue.offer(followUps);
    return followUps !== undefined;
  }

  private async record(
    tx: Transaction,
    attempt: Attempt,
    output: JobOutput,
  ): Promise<Delivery[] | undefined> {
    const { projectId, jobId } = attempt;
    const [held] = await tx.job.updateManyAndReturn({
      where: heldBy(attempt),
      data: { status: 'SUCCEEDED', progress: 1, endedAt: new Date() },
      select: { inputIds: true },
    });
    if (!held) return undefined;

    if (output.appendsTo !== undefined)
      await this.checkStillNewest(tx, projectId, output.dataset?.name ?? '', output.appendsTo);
    const origin = {
      projectId,
      jobId,
      inputIds: output.appendsTo ? [...held.inputIds, output.appendsTo] : held.inputIds,
    };
    const dataset = output.dataset && (await this.datasets.create(tx, origin, output.dataset));
    const model = output.model && (await this.models.create(tx, origin, output.model));
    if (output.profile) await this.profiles.save(tx, output.profile.datasetId, output.profile.profile);
    const resultJson = JSON.stringify(output.result ?? output.profile?.profile ?? model ?? dataset);
    await tx.job.updateMany({
      where: { id: jobId },
      data: { resultJson, resultBytes: resultJson.length, datasetId: dataset?.id, modelId: model?.id },
    });
    if (!dataset || !output.profileNext) return [];

    const { id } = dataset;
    const timeLimit = this.platform.settings.ASSAY_JOB_TIME_LIMIT_SECONDS;
    const data = newJobRow(projectId, { profile: { dataset: id } }, [{ ref: id, id }], timeLimit);
    await tx.job.createMany({ data });
    return [{ jobId: data.id, attempt: 0 }];
  }

  /** Holds the name and the version to the end of the transaction, so no rows are lost and no part is deleted. */
  private async checkStillNewest(
    tx: Transaction,
    projectId: string,
    name: string,
    id: string | null,
  ): Promise<void> {
    await lockName(tx, projectId, 'dataset', name);
    await tx.$executeRaw`SELECT 1 FROM "Dataset" WHERE "id" = ${id} FOR KEY SHARE`;
    if (((await this.datasets.findNewest(projectId, name, tx))?.id ?? null) !== id)
      throw new OutdatedAppendError();
  }
}
