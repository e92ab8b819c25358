import { Injectable } from '@nestjs/common';
import { type ChildClaim, ChildJobsService, type ChildResult, ComputeService, WorkFolder } from '#catalog';
import { chosenKey, type SpecOf } from '#contract';
import { type ChildDelivery, Platform } from '#platform';
import { HANDLERS, indexHandlers } from './handlers/index.js';
import { JobContext } from './job-context.js';
import { JobServices } from './job-services.js';
import { keepLease } from './lease.js';

/** Does a piece of a job that another place is running. */
@Injectable()
export class ChildJobRunner {
  private readonly handlers = indexHandlers(HANDLERS);

  constructor(
    private readonly platform: Platform,
    private readonly children: ChildJobsService,
    private readonly compute: ComputeService,
    private readonly services: JobServices,
  ) {}

  async run({ childJobId }: ChildDelivery, control: AbortController): Promise<void> {
    const claim = await this.children.claim(childJobId);
    if (!claim) return;
    const logger = this.platform.logger.child({ jobId: claim.parent.job.id, childJobId });
    const releaseLease = keepLease(() => this.children.renew(claim), control, logger);
    // If the input is at fault, the parent meets the same error in its turn, and reports it.
    const result = await this.perform(claim, control.signal).catch((err: unknown) => {
      logger.debug({ err }, 'Left a piece to its parent');
      return undefined;
    });
    releaseLease();
    await this.children.finish(claim, result);
  }

  private async perform(
    { parent, piece }: ChildClaim,
    signal: AbortSignal,
  ): Promise<ChildResult | undefined> {
    const folder = await WorkFolder.open(this.platform, this.compute.jobPool, signal);
    try {
      const context = new JobContext(parent.job, parent.attempt, folder, this.services);
      const key = chosenKey(parent.job.spec);
      const done = await this.handlers[key].runPiece?.(
        parent.job.spec[key] as SpecOf<typeof key>,
        piece,
        context,
      );
      if (!done) return undefined;
      const objectKeys = [];
      for (const path of done.paths) objectKeys.push(await context.outputs.store(path));
      return { value: done.value, objectKeys };
    } finally {
      await folder.close();
    }
  }
}
