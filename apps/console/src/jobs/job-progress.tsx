import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { Link } from 'wouter';
import type { JobState } from '../api/operations/jobs.js';
import { wordsOf } from '../text/words.js';
import { ErrorNotice, Loaded } from '../ui/states.js';
import { JobStatusLine } from './status.js';
import { useLiveJob } from './use-live-job.js';

interface ProgressProps {
  id: string;
  onSuccess?: (job: JobState) => void;
  /** Takes the place of the progress once the job has succeeded. */
  children?: (job: JobState) => ReactNode;
}

export function JobProgress({ id, onSuccess, children }: ProgressProps): ReactNode {
  const answer = useLiveJob(id);
  const hasSucceeded = answer.data?.job.status === 'SUCCEEDED';
  const tell = useEffectEvent(() => answer.data && onSuccess?.(answer.data.job));
  useEffect(() => {
    if (hasSucceeded) tell();
  }, [hasSucceeded, id]);
  return (
    <Loaded from={answer}>
      {({ job }) =>
        hasSucceeded && children ? (
          children(job)
        ) : (
          <>
            <div className="notice row" role="status" aria-atomic={false}>
              <Link href={`/jobs/${id}`}>{wordsOf(job.kind)} job</Link>
              <JobStatusLine job={job} />
            </div>
            <ErrorNotice error={job.error} />
          </>
        )
      }
    </Loaded>
  );
}
