import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { hasEnded, JobKind, JobStatus } from '#contract';
import { type JobState, listJobs } from '../api/operations/jobs.js';
import { shortId } from '../api/refs.js';
import { usePages } from '../api/use-pages.js';
import { asChoices, Select } from '../forms/inputs.js';
import { setParams, useParam } from '../shell/url-state.js';
import { formatDuration, formatMoment } from '../text/times.js';
import { wordsOf } from '../text/words.js';
import { CallButton } from '../ui/call-button.js';
import { Page } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { Empty, Loaded, LoadMore } from '../ui/states.js';
import { JobInputs, JobOutputs } from './job-links.js';
import { JobStatusLine } from './status.js';
import { useLiveJob } from './use-live-job.js';

// A subscription follows one job, so new ones are found by polling.
const POLL_MS = 2500;

function LiveStatus({ job }: { job: JobState }): ReactNode {
  const live = useLiveJob(hasEnded(job.status) ? null : job.id).data?.job;
  return <JobStatusLine job={live ?? job} />;
}

export default function JobsPage(): ReactNode {
  const status = useParam('status');
  const kind = useParam('kind');
  const call = listJobs({ status: status || undefined, kind: kind || undefined });
  const pages = usePages(call, { pollMs: POLL_MS });
  return (
    <Page
      title="Jobs"
      summary="All the work in this project, as it happens."
      actions={
        <>
          <CallButton call={call} />
          <Link className="button" href="/jobs/new">
            New job
          </Link>
        </>
      }
    >
      <div className="row">
        <Select
          aria-label="Status"
          blank="Any status"
          value={status}
          choices={asChoices(JobStatus.options, wordsOf)}
          onChange={(next) => setParams({ status: next })}
        />
        <Select
          aria-label="Kind"
          blank="Any kind"
          value={kind}
          choices={asChoices(JobKind.options, wordsOf)}
          onChange={(next) => setParams({ kind: next })}
        />
      </div>
      <Loaded from={pages}>
        {(jobs) =>
          jobs.length === 0 ? (
            <Empty icon="activity" title={status || kind ? 'No job matches' : 'No jobs yet'}>
              <p>Uploads, queries and training all run as jobs.</p>
            </Empty>
          ) : (
            <SimpleTable
              label="Jobs"
              items={jobs}
              keyOf={({ id }) => id}
              columns={[
                {
                  title: 'Job',
                  cell: (job) => (
                    <Link href={`/jobs/${job.id}`}>
                      {wordsOf(job.kind)} <span className="version">{shortId(job.id)}</span>
                    </Link>
                  ),
                },
                { title: 'Status', cell: (job) => <LiveStatus job={job} /> },
                { title: 'From', cell: (job) => <JobInputs job={job} /> },
                { title: 'Made', cell: (job) => <JobOutputs job={job} /> },
                {
                  title: 'Took',
                  isRight: true,
                  cell: ({ startedAt, endedAt }) =>
                    startedAt && endedAt && formatDuration(startedAt, endedAt),
                },
                { title: 'Submitted', isRight: true, cell: ({ createdAt }) => formatMoment(createdAt) },
              ]}
            />
          )
        }
      </Loaded>
      <LoadMore pages={pages} />
    </Page>
  );
}
