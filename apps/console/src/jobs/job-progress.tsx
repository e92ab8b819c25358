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
  /** Replaces the progress once the job has succeeded. */
  children?: (job: JobState) => ReactNode;
}

export function JobProgress({ id, onSuccess, children }: ProgressProps): ReactNode {
  const query = useLiveJob(id);
  const hasSucceeded = query.data?.job.status === 'SUCCEEDED';
  const notifySuccess = useEffectEvent(() => query.data && onSuccess?.(query.data.job));
  useEffect(() => {
    if (hasSucceeded) notifySuccess();
  }, [hasSucceeded, id]);
  return (
    <Loaded from={query}>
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
