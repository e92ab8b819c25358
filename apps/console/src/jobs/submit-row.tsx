import type { ReactNode } from 'react';
import { submitJob } from '../api/operations/jobs.js';
import type { Draft } from '../forms/drafts.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import type { JobRun } from './use-job-run.js';

/** The end of a form that submits a job. */
export function SubmitRow({
  run,
  spec,
  children,
}: {
  run: JobRun;
  spec: Draft;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <div className="row">
        <Button type="submit" look="primary" needs="WRITE" isBusy={run.isBusy}>
          {children}
        </Button>
        <CallButton call={submitJob({ spec })} />
      </div>
      {run.status}
    </>
  );
}
