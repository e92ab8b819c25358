import { Inject, Injectable } from '@nestjs/common';
import { type ChildClaim, ChildJobsService, type ChildResult } from '#catalog';
import { type ChildDelivery, LOGGER, type Logger } from '#platform';
import { JobExecutor } from './job-executor.js';
import { keepLease } from './lease.js';

/** Runs a child job: one piece of a job that is running in another worker slot. */
@Injectable()
export class ChildJobRunner {
  constructor(
    @Inject(LOGGER) private readonly logger: Logger,
    private readonly children: ChildJobsService,
    private readonly executor: JobExecutor,
  ) {}

  async run({ childJobId }: ChildDelivery, control: AbortController): Promise<void> {
    const claim = await this.children.claim(childJobId);
    if (!claim) return;
    const logger = this.logger.child({ jobId: claim.parent.job.id, childJobId });
    const releaseLease = keepLease(() => this.children.renew(claim), control, logger);
    // If the input is bad, the parent gets the same error when it does this piece, and reports it.
    const result = await this.execute(claim, control.signal).catch((err: unknown) => {
      logger.debug({ err }, 'Left a piece to its parent');
      return undefined;
    });
    releaseLease();
    await this.children.finish(claim, result);
  }

  private async execute(
    { parent, piece }: ChildClaim,
    signal: AbortSignal,
  ): Promise<ChildResult | undefined> {
    const execution = await this.executor.open(parent.job, parent.attempt, signal);
    try {
      return await this.executor.runPiece(execution, piece);
    } finally {
      await execution.engine.close();
    }
  }
}
