import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { mapRefs } from '#contract';
import { createSchedule } from '../api/operations/schedules.js';
import { CopiedSpec } from '../jobs/copied-spec.js';
import { Page } from '../ui/layout.js';
import { ScheduleForm } from './schedule-form.js';

export default function NewSchedulePage(): ReactNode {
  const timezone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  return (
    <Page
      title="New schedule"
      summary="A job that names an earlier one’s output waits for it. A bare name means its newest version."
    >
      <CopiedSpec>
        {(spec) => (
          <ScheduleForm
            // Without their versions, so that each run works on the newest data.
            initial={{
              cron: '0 3 * * *',
              timezone,
              jobs: [mapRefs(spec, (_kind, ref) => ref.replace(/@\d+$/, ''))],
            }}
            callOf={(input) => createSchedule({ input })}
            onSaved={(id) => navigate(`/schedules/${id}`)}
          />
        )}
      </CopiedSpec>
    </Page>
  );
}
