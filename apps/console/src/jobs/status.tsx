import type { ReactNode } from 'react';
import { hasEnded } from '#contract';
import { cancelJob, type JobState } from '../api/operations/jobs.js';
import { wordsOf } from '../text/words.js';
import { ActionButton } from '../ui/action-button.js';
import { Badge, type Tone } from '../ui/layout.js';

const TONES: Record<string, Tone | undefined> = {
  SUCCEEDED: 'good',
  FAILED: 'bad',
  RUNNING: 'busy',
  SUBMITTED: 'busy',
};

/** The status of a job or a workflow. */
export function StatusBadge({ status }: { status: string }): ReactNode {
  return <Badge tone={TONES[status]}>{wordsOf(status)}</Badge>;
}

/** The status, and until the job ends, its progress and a Cancel button. */
export function JobStatusLine({ job: { id, status, progress } }: { job: JobState }): ReactNode {
  return (
    <div className="job-status grow">
      <StatusBadge status={status} />
      {!hasEnded(status) && (
        <>
          <progress className="grow" aria-label="Progress" value={progress} />
          <span className="muted">{Math.floor(progress * 100)}%</span>
          <ActionButton call={cancelJob({ id })}>Cancel</ActionButton>
        </>
      )}
    </div>
  );
}
