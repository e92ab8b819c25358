import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import type { Schedule, WorkflowJob } from '#contract';
import {
  cancelRun,
  changeSchedule,
  deleteSchedule,
  getSchedule,
  listRuns,
} from '../api/operations/schedules.js';
import { withoutNulls } from '../api/selection.js';
import { useData } from '../api/use-data.js';
import { usePages } from '../api/use-pages.js';
import { StatusBadge } from '../jobs/status.js';
import { formatDuration, formatMoment } from '../text/times.js';
import { wordsOf } from '../text/words.js';
import { ActionButton, ConfirmButton } from '../ui/action-button.js';
import { Button } from '../ui/button.js';
import { CodeBlock } from '../ui/code-block.js';
import { Badge, Card, Page } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { Loaded, LoadMore } from '../ui/states.js';
import { ScheduleButtons } from './schedule-buttons.js';
import { ScheduleForm } from './schedule-form.js';
import { triggerText } from './trigger-text.js';

function RunJob({ job: { jobId, kind, status, error } }: { job: WorkflowJob }): ReactNode {
  return (
    <p>
      {jobId ? <Link href={`/jobs/${jobId}`}>{wordsOf(kind)}</Link> : wordsOf(kind)}{' '}
      <span className="muted">{error?.message ?? wordsOf(status).toLowerCase()}</span>
    </p>
  );
}

function Runs({ scheduleId }: { scheduleId: string }): ReactNode {
  const pages = usePages(listRuns({ scheduleId }), { pollMs: 2000 });
  return (
    <Card title="Runs">
      <Loaded from={pages}>
        {(runs) =>
          runs.length === 0 ? (
            <p className="muted">It has not run yet.</p>
          ) : (
            <SimpleTable
              label="Runs"
              items={runs}
              keyOf={({ id }) => id}
              columns={[
                { title: 'Started', cell: ({ createdAt }) => formatMoment(createdAt) },
                { title: 'Trigger', cell: ({ trigger }) => wordsOf(trigger) },
                { title: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
                {
                  title: 'Jobs',
                  cell: ({ jobs }) => jobs.map((job, index) => <RunJob key={index} job={job} />),
                },
                {
                  title: 'Took',
                  isRight: true,
                  cell: ({ id, createdAt, endedAt }) =>
                    endedAt ? (
                      formatDuration(createdAt, endedAt)
                    ) : (
                      <ActionButton call={cancelRun({ id })}>Cancel</ActionButton>
                    ),
                },
              ]}
            />
          )
        }
      </Loaded>
      <LoadMore pages={pages} />
    </Card>
  );
}

function ScheduleDetails({ schedule }: { schedule: Schedule }): ReactNode {
  const [isEditing, setIsEditing] = useState(false);
  const { id: ref, name, cron, timezone, onNewVersionOf, jobs, nextRuns } = schedule;
  return (
    <Page
      title={name}
      marks={schedule.paused && <Badge tone="warning">Paused</Badge>}
      summary={`${triggerText(schedule)}${nextRuns[0] ? ` · next on ${formatMoment(nextRuns[0])}, your time` : ''}`}
      actions={
        <>
          <ScheduleButtons schedule={schedule} />
          <Button needs="WRITE" onClick={() => setIsEditing(!isEditing)}>
            {isEditing ? 'Stop editing' : 'Edit'}
          </Button>
          <ConfirmButton
            call={deleteSchedule({ ref })}
            question={`Delete ${name}?`}
            consequence="It will not run again. What it has made stays."
            onDone={() => navigate('/schedules')}
          >
            Delete
          </ConfirmButton>
        </>
      }
    >
      {isEditing && (
        <ScheduleForm
          initial={withoutNulls({ name, cron, timezone, onNewVersionOf, jobs })}
          callOf={(input) => changeSchedule({ ref, input })}
          onSaved={() => setIsEditing(false)}
        />
      )}
      <Runs scheduleId={ref} />
      <CodeBlock label="Jobs" text={JSON.stringify(withoutNulls(jobs), null, 2)} />
    </Page>
  );
}

export default function SchedulePage({ reference }: { reference: string }): ReactNode {
  return (
    <Loaded from={useData(getSchedule({ ref: reference }))}>
      {({ schedule }) => <ScheduleDetails schedule={schedule} />}
    </Loaded>
  );
}
