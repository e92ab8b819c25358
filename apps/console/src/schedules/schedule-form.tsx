import { type ReactNode, useState } from 'react';
import { NewSchedule } from '#contract';
import type { GraphqlCall } from '../api/call.js';
import { newestOfEachName, titleOf } from '../api/refs.js';
import { useAction } from '../api/use-action.js';
import { useDatasets } from '../api/use-catalog.js';
import { asText, changed, validated, type Draft } from '../forms/drafts.js';
import { Form } from '../forms/field.js';
import { asChoices, type Choice, SelectField, TextField } from '../forms/inputs.js';
import { SchemaFields } from '../forms/schema-fields.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import { ErrorNotice } from '../ui/states.js';
import { COMMON_TIMES } from './trigger-text.js';

const TRIGGERS: Choice[] = [
  ...COMMON_TIMES,
  ['cron', 'At other times'],
  ['data', 'When a dataset gets a new version'],
];

interface FormProps {
  initial: Draft;
  callOf: (input: NewSchedule) => GraphqlCall<{ schedule: { id: string } }>;
  onSaved: (id: string) => void;
}

export function ScheduleForm({ initial, callOf, onSaved }: FormProps): ReactNode {
  const [draft, setDraft] = useState(initial);
  const action = useAction();
  const datasets = newestOfEachName(useDatasets().data ?? []).map(titleOf);
  const change = (changes: Draft): void => setDraft(changed(draft, changes));
  const cron = asText(draft.cron);
  const trigger = draft.cron === undefined ? 'data' : COMMON_TIMES.has(cron) ? cron : 'cron';
  const choose = (next: string): void =>
    change({
      onNewVersionOf: undefined,
      cron: next === 'data' ? undefined : next === 'cron' ? '30 2 * * 1-5' : next,
    });
  return (
    <Form
      className="card stack"
      onSubmit={() =>
        action.run(
          () => callOf(validated(NewSchedule, draft) as NewSchedule),
          ({ schedule }) => onSaved(schedule.id),
        )
      }
    >
      <div className="fields">
        <TextField
          label="Schedule name"
          required
          value={asText(draft.name)}
          onChange={(name) => change({ name })}
        />
        <SelectField label="When" value={trigger} choices={TRIGGERS} onChange={choose} />
        {trigger === 'data' ? (
          <SelectField
            label="Dataset to watch"
            required
            blank="Choose…"
            value={asText(draft.onNewVersionOf)}
            choices={asChoices(datasets)}
            onChange={(onNewVersionOf) => change({ onNewVersionOf })}
          />
        ) : (
          <>
            <TextField
              label="Cron"
              hint="Minute, hour, day, month, weekday."
              className="mono"
              required
              value={cron}
              onChange={(next) => change({ cron: next })}
            />
            <SelectField
              label="Time zone"
              value={asText(draft.timezone)}
              choices={asChoices(Intl.supportedValuesOf('timeZone'))}
              onChange={(timezone) => change({ timezone })}
            />
          </>
        )}
      </div>
      <SchemaFields schema={NewSchedule} only={['jobs']} value={draft} onChange={setDraft} />
      <ErrorNotice error={action.error} />
      <div className="row">
        <Button type="submit" look="primary" needs="WRITE" isBusy={action.isBusy}>
          Save schedule
        </Button>
        <CallButton call={callOf(draft as NewSchedule)} />
      </div>
    </Form>
  );
}
