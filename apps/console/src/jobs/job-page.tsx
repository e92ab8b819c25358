import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { getJobSpec, type JobState, submitJob } from '../api/operations/jobs.js';
import { shortId } from '../api/refs.js';
import { withoutNulls } from '../api/selection.js';
import { useData } from '../api/use-data.js';
import { formatDuration, formatMoment } from '../text/times.js';
import { wordsOf } from '../text/words.js';
import { CallButton } from '../ui/call-button.js';
import { CodeBlock } from '../ui/code-block.js';
import { Facts, Page } from '../ui/layout.js';
import { ErrorNotice, Loaded } from '../ui/states.js';
import { JobInputs, JobOutputs } from './job-links.js';
import { JobResult } from './job-result.js';
import { JobStatusLine } from './status.js';
import { useLiveJob } from './use-live-job.js';

function JobDetails({ job }: { job: JobState }): ReactNode {
  const { id, startedAt, endedAt, reusedJobId } = job;
  const spec = withoutNulls(useData(getJobSpec({ id }), { isFixed: true }).data?.job.spec);
  return (
    <Page
      title={`${wordsOf(job.kind)} job`}
      summary={id}
      actions={
        <>
          {spec && <CallButton call={submitJob({ spec })} />}
          <Link className="button" href={`/jobs/new?like=${id}`}>
            Change and run again
          </Link>
          <Link className="button" href={`/schedules/new?like=${id}`}>
            Schedule it
          </Link>
        </>
      }
    >
      <div className="card stack">
        <div role="status" aria-atomic={false}>
          <JobStatusLine job={job} />
        </div>
        <ErrorNotice error={job.error} />
        <Facts
          facts={[
            ['From', job.inputs.length > 0 ? <JobInputs job={job} /> : null],
            ['Made', (job.dataset ?? job.model) && <JobOutputs job={job} />],
            ['Submitted', formatMoment(job.createdAt)],
            ['Took', startedAt && endedAt && formatDuration(startedAt, endedAt)],
            ['Attempts', job.attempts],
            [
              'Result reused from',
              reusedJobId && <Link href={`/jobs/${reusedJobId}`}>Job {shortId(reusedJobId)}</Link>,
            ],
          ]}
        />
      </div>
      {job.status === 'SUCCEEDED' && <JobResult job={job} />}
      {spec && <CodeBlock label="Spec" text={JSON.stringify(spec, null, 2)} />}
    </Page>
  );
}

export default function JobPage({ id }: { id: string }): ReactNode {
  return <Loaded from={useLiveJob(id)}>{({ job }) => <JobDetails job={job} />}</Loaded>;
}
