import type { Response } from 'express';
import type { Job, Workflow } from '#contract';

/** A submission is 202, unless the client waited and the work has ended. */
export function respondToSubmission(response: Response, work: Job | Workflow, waitSeconds: number): void {
  response
    .status(waitSeconds > 0 && work.endedAt ? 200 : 202)
    .location(`/v1/${'spec' in work ? 'jobs' : 'workflows'}/${work.id}`)
    .json(work);
}
