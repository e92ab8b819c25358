import { type ReactNode, useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { hasEnded, JobSpec } from '#contract';
import { type JobState, submitJob } from '../api/operations/jobs.js';
import { pathOf, refOf } from '../api/refs.js';
import { useAction } from '../api/use-action.js';
import { validated, type Draft } from '../forms/drafts.js';
import { ErrorNotice } from '../ui/states.js';
import { toast } from '../ui/toasts.js';
import { JobProgress } from './job-progress.js';
import { useLiveJob } from './use-live-job.js';

export interface JobRun {
  start: (spec: Draft) => void;
  isBusy: boolean;
  /** What to show: why it was rejected, its progress, or its failure. */
  status: ReactNode;
}

export function goToOutput({ id, model, dataset }: JobState, tab?: string): void {
  const output = model ?? dataset;
  if (output?.name) toast(`Saved as ${refOf(output)}.`);
  navigate(output ? `${pathOf(output.id)}${tab ? `/${tab}` : ''}` : `/jobs/${id}`);
}

/** Checks and submits a job, and leaves following it to the caller. */
export function useSubmission(onSubmitted: (id: string) => void): JobRun {
  const { run, isBusy, error } = useAction();
  const start = (draft: Draft): void => {
    const build = (): ReturnType<typeof submitJob> => {
      // First by the kind's own schema, so that an error's path starts at the form's field.
      for (const [kind, schema] of Object.entries(JobSpec.shape))
        if (kind in draft) validated(schema, draft[kind]);
      return submitJob({ spec: validated(JobSpec, draft) });
    };
    run(build, (data) => onSubmitted(data.submitJob.id));
  };
  return { start, isBusy, status: <ErrorNotice error={error} /> };
}

/** Submits a job, follows it, and goes to what it made. */
export function useJobRun(tab?: string): JobRun {
  const [id, setId] = useState<string | null>(null);
  const submission = useSubmission(setId);
  const status = useLiveJob(id).data?.job.status;
  return {
    start(spec) {
      setId(null);
      submission.start(spec);
    },
    isBusy: submission.isBusy || (id !== null && !(status && hasEnded(status))),
    status:
      id === null ? submission.status : <JobProgress id={id} onSuccess={(job) => goToOutput(job, tab)} />,
  };
}
