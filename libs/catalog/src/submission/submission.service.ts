import { Injectable } from '@nestjs/common';
import {
  AssayError,
  chosenKey,
  type Job,
  type JobInput,
  type JobSpec,
  type SpecKey,
  type SpecOf,
} from '#contract';
import { Platform } from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { lockInputs } from '../common/in-use.js';
import { SparkAccess } from '../access/spark-access.service.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { ModelsService } from '../models/models.service.js';
import { Quotas } from '../storage/quotas.service.js';
import { ComputeService } from '../compute/compute.service.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { SPEC_CHECKS } from './checks/index.js';
import type { SubmissionContext } from './checks/submission-context.js';
import { newJobRow } from '../jobs/job-row.js';
import { JobsService } from '../jobs/jobs.service.js';

export interface SubmitOptions {
  wait: number;
  timeLimitSeconds?: number;
  idempotencyKey?: string;
  reuse?: boolean;
  workflowId?: string;
}

@Injectable()
export class SubmissionService {
  constructor(
    private readonly platform: Platform,
    private readonly jobs: JobsService,
    private readonly datasets: DatasetsService,
    private readonly models: ModelsService,
    private readonly uploads: UploadsService,
    private readonly compute: ComputeService,
    private readonly quotas: Quotas,
    private readonly spark: SparkAccess,
  ) {}

  /** `request` is what a repeat must match, where that is not the spec itself. */
  async submit(
    projectId: string,
    spec: JobSpec,
    options: SubmitOptions,
    request: unknown = spec,
  ): Promise<Job> {
    const idempotency = new Idempotency(projectId, options.idempotencyKey, { job: request });
    // Before the checks: a repeat gets its job even if the references now mean something else.
    const earlier = await idempotency.findEarlier(this.platform.database);
    const id = earlier ?? (await this.accept(projectId, spec, options, idempotency));
    return this.jobs.get(projectId, id, options.wait);
  }

  private async accept(
    projectId: string,
    spec: JobSpec,
    options: SubmitOptions,
    idempotency: Idempotency,
  ): Promise<string> {
    const { database, queue } = this.platform;
    const timeLimit = this.chooseTimeLimit(options.timeLimitSeconds);
    const backlog = await this.quotas.requireRoomForJob(projectId);
    const inputs = await this.check(projectId, spec);
    const { reuse, workflowId } = options;
    const row = { ...newJobRow(projectId, spec, inputs, timeLimit), reuse, workflowId, backlog };
    const earlier = await database.$transaction(async (tx) => {
      const claimed = await idempotency.claim(tx, row.id);
      if (claimed) return claimed;
      await lockInputs(
        tx,
        inputs.map((input) => input.id),
      );
      if (spec.ingest?.upload)
        await tx.upload.updateMany({ where: { id: spec.ingest.upload }, data: { signingKey: null } });
      await tx.job.create({ data: row, select: { id: true } });
      return undefined;
    });
    if (!earlier)
      await queue.enqueue([{ jobId: row.id, attempt: 0, kind: row.kind, onSpark: row.onSpark, backlog }]);
    return earlier ?? row.id;
  }

  /** Refuses a spec that cannot work, and answers with what its references mean now. */
  check(projectId: string, spec: JobSpec): Promise<JobInput[]> {
    const key = chosenKey(spec);
    return this.checkKind(projectId, key, spec[key] as SpecOf<typeof key>);
  }

  private async checkKind<Key extends SpecKey>(
    projectId: string,
    key: Key,
    spec: SpecOf<Key>,
  ): Promise<JobInput[]> {
    const inputs: JobInput[] = [];
    const resolve = async <T extends { id: string }>(
      prefix: string,
      ref: string,
      get: (ref: string) => Promise<T>,
    ): Promise<T> => {
      const known = inputs.find((input) => input.ref === ref && input.id.startsWith(prefix));
      const found = await get(known?.id ?? ref);
      if (!known) inputs.push({ ref, id: found.id });
      return found;
    };
    const context: SubmissionContext = {
      dataset: (ref) => resolve('ds_', ref, (wanted) => this.datasets.get(projectId, wanted)),
      model: (ref) => resolve('mdl_', ref, (wanted) => this.models.get(projectId, wanted)),
      run: (task, input) => this.compute.check(task, input),
      sparkTarget: () => this.spark.forCheck(projectId),
      askSpark: (task, input) => this.compute.askSpark(task, input),
      upload: async (id) => {
        await this.uploads.completeFiles(projectId, id);
        inputs.push({ ref: id, id });
      },
    };
    await SPEC_CHECKS[key](spec, context);
    return inputs;
  }

  private chooseTimeLimit(asked: number | undefined): number {
    const most = this.platform.settings.ASSAY_JOB_TIME_LIMIT_SECONDS;
    if (asked === undefined || asked <= most) return asked ?? most;
    throw new AssayError(
      'INVALID_REQUEST',
      `timeLimitSeconds: this server allows ${most} (ASSAY_JOB_TIME_LIMIT_SECONDS); got ${asked}.`,
    );
  }
}
