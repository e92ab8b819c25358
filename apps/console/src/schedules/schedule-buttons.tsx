import type { ReactNode } from 'react';
import type { Schedule } from '#contract';
import { changeSchedule, runSchedule } from '../api/operations/schedules.js';
import { ActionButton } from '../ui/action-button.js';
import { toast } from '../ui/toasts.js';

export function ScheduleButtons({
  schedule: { id: ref, name, paused },
}: {
  schedule: Omit<Schedule, 'jobs'>;
}): ReactNode {
  return (
    <>
      <ActionButton call={runSchedule({ ref })} onDone={() => toast(`${name} has started.`)}>
        Run now
      </ActionButton>{' '}
      <ActionButton call={changeSchedule({ ref, input: { paused: !paused } })}>
        {paused ? 'Resume' : 'Pause'}
      </ActionButton>
    </>
  );
}
