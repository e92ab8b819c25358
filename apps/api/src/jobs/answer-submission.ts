import type { Response } from 'express';
import { hasEnded, type Job } from '#contract';

/** A submission is 202, unless the client waited and the job has ended. */
export function answerSubmission(response: Response, job: Job, waitSeconds: number): void {
  response
    .status(waitSeconds > 0 && hasEnded(job.status) ? 200 : 202)
    .location(`/v1/jobs/${job.id}`)
    .json(job);
}
