import { Inject, Injectable } from '@nestjs/common';
import { AssayError, type Job, type JobSpec } from '#contract';
import { DATABASE, type Database, JobQueue, SETTINGS, type Settings } from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { lockInputs } from '../common/in-use.js';
import { inputsOfType } from '../inputs/resolved-inputs.js';
import { newJobRow } from '../jobs/job-row.js';
import { JobsService } from '../jobs/jobs.service.js';
import { Quotas } from '../storage/quotas.service.js';
import { SpecChecker } from './spec-checker.service.js';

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
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly queue: JobQueue,
    private readonly jobs: JobsService,
    private readonly checker: SpecChecker,
    private readonly quotas: Quotas,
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
    const earlier = await idempotency.findEarlier(this.database);
    const id = earlier ?? (await this.accept(projectId, spec, options, idempotency));
    return this.jobs.get(projectId, id, options.wait);
  }

  private async accept(
    projectId: string,
    spec: JobSpec,
    options: SubmitOptions,
    idempotency: Idempotency,
  ): Promise<string> {
    const timeLimit = this.chooseTimeLimit(options.timeLimitSeconds);
    const backlog = await this.quotas.requireRoomForJob(projectId);
    const inputs = await this.checker.check(projectId, spec);
    const { reuse, workflowId } = options;
    const row = { ...newJobRow(projectId, spec, inputs, timeLimit), reuse, workflowId, backlog };
    const earlier = await this.database.$transaction(async (tx) => {
      const claimed = await idempotency.claim(tx, row.id);
      if (claimed) return claimed;
      await lockInputs(
        tx,
        inputs.map((input) => input.id),
      );
      // Revokes their upload URLs, so that an input cannot change.
      const uploadIds = inputsOfType(inputs, 'upload').map((input) => input.id);
      if (uploadIds.length > 0)
        await tx.upload.updateMany({
          where: { id: { in: uploadIds }, signingKey: { not: null } },
          data: { signingKey: null },
        });
      await tx.job.create({ data: row, select: { id: true } });
      return undefined;
    });
    if (!earlier)
      await this.queue.enqueue([
        { jobId: row.id, attempt: 0, kind: row.kind, onSpark: row.onSpark, backlog },
      ]);
    return earlier ?? row.id;
  }

  private chooseTimeLimit(requested: number | undefined): number {
    const max = this.settings.ASSAY_JOB_TIME_LIMIT_SECONDS;
    if (requested === undefined || requested <= max) return requested ?? max;
    throw new AssayError(
      'INVALID_REQUEST',
      `timeLimitSeconds: this server allows ${max} (ASSAY_JOB_TIME_LIMIT_SECONDS); got ${requested}.`,
    );
  }
}
