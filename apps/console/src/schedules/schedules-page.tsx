import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { listSchedules } from '../api/operations/schedules.js';
import { usePages } from '../api/use-pages.js';
import { StatusBadge } from '../jobs/status.js';
import { formatMoment } from '../text/times.js';
import { CallButton } from '../ui/call-button.js';
import { Badge, Page } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { Empty, Loaded, LoadMore } from '../ui/states.js';
import { ScheduleButtons } from './schedule-buttons.js';
import { triggerText } from './trigger-text.js';

export default function SchedulesPage(): ReactNode {
  const call = listSchedules({});
  const pages = usePages(call, { pollMs: 4000 });
  return (
    <Page
      title="Schedules"
      summary="Jobs that run at set times, or whenever new data comes."
      actions={
        <>
          <CallButton call={call} />
          <Link className="button primary" href="/schedules/new">
            New schedule
          </Link>
        </>
      }
    >
      <Loaded from={pages}>
        {(schedules) =>
          schedules.length === 0 ? (
            <Empty icon="clock" title="No schedules yet">
              <p>
                Make one here, or open any <Link href="/jobs">job</Link> and choose “Schedule it”.
              </p>
            </Empty>
          ) : (
            <SimpleTable
              label="Schedules"
              items={schedules}
              keyOf={({ id }) => id}
              columns={[
                { title: 'Name', cell: ({ id, name }) => <Link href={`/schedules/${id}`}>{name}</Link> },
                { title: 'When', cell: triggerText },
                {
                  title: 'Next run, your time',
                  cell: ({ paused, nextRuns }) =>
                    paused ? <Badge tone="warning">Paused</Badge> : nextRuns[0] && formatMoment(nextRuns[0]),
                },
                {
                  title: 'Last run',
                  cell: ({ runs: { nodes } }) => nodes[0] && <StatusBadge status={nodes[0].status} />,
                },
                {
                  title: 'Actions',
                  isRight: true,
                  cell: (schedule) => <ScheduleButtons schedule={schedule} />,
                },
              ]}
            />
          )
        }
      </Loaded>
      <LoadMore pages={pages} />
    </Page>
  );
}
