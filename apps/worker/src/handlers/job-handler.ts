import type { JobOutput } from '#catalog';
import type { SpecKey, SpecOf } from '#contract';
import type { JobContext } from '../job-context.js';

/** Does one kind of job. It stores files, but publishes nothing itself. */
export interface JobHandler<Key extends SpecKey = SpecKey> {
  key: Key;
  run(spec: SpecOf<Key>, context: JobContext): Promise<JobOutput>;
}
