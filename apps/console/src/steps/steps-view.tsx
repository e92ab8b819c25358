import { type ReactNode, useState } from 'react';
import { z } from 'zod';
import { type Dataset, Step, type StepInput } from '#contract';
import { previewSteps } from '../api/operations/datasets.js';
import { refOf } from '../api/refs.js';
import { useData } from '../api/use-data.js';
import { Draft, validationError } from '../forms/drafts.js';
import { Form } from '../forms/field.js';
import { TextField } from '../forms/inputs.js';
import { ColumnNames } from '../forms/value-input.js';
import { SubmitRow } from '../jobs/submit-row.js';
import { useJobRun } from '../jobs/use-job-run.js';
import { DataTable } from '../rows/data-table.js';
import { useJsonParam, useKeptInUrl } from '../shell/url-state.js';
import { countOf } from '../text/numbers.js';
import { CallButton } from '../ui/call-button.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { AddStep, StepCard } from './step-card.js';

const Drafts = z.array(
  Draft.refine(
    (draft) => Object.keys(draft).length === 1 && Object.hasOwn(Step.shape, Object.keys(draft)[0]),
  ),
);

/** The steps before the first that is unfinished. */
function finished(drafts: Draft[]): StepInput[] {
  const end = drafts.findIndex((draft) => validationError(Step, draft));
  return end === -1 ? drafts : drafts.slice(0, end);
}

function Preview({ dataset, drafts }: { dataset: Dataset; drafts: Draft[] }): ReactNode {
  const steps = finished(drafts);
  const call = previewSteps({ ref: refOf(dataset), steps, limit: 50 });
  const preview = useData(call, { keepsPrevious: true });
  const table = preview.data?.dataset.preview;
  const stage = steps.length === 0 ? 'Before any step' : `After ${countOf(steps.length, 'step')}`;
  const note =
    table && !preview.isPlaceholderData
      ? `${stage}: ${countOf(table.rowCount, 'row')}, ${countOf(table.columns.length, 'column')}`
      : 'Nothing is stored until you save.';
  return (
    <Card title="Preview" note={note} actions={<CallButton call={call} />}>
      <Loaded from={preview}>
        {({ dataset: { preview: shown } }) => (
          <DataTable label="Preview" {...shown} isStale={preview.isPlaceholderData} />
        )}
      </Loaded>
    </Card>
  );
}

export default function StepsView({ dataset }: { dataset: Dataset }): ReactNode {
  const [drafts, setDrafts] = useState(useJsonParam('steps', Drafts) ?? []);
  const [open, setOpen] = useState(-1);
  const [saveAs, setSaveAs] = useState(dataset.name ?? '');
  const debounced = JSON.parse(
    useKeptInUrl('steps', drafts.length > 0 ? JSON.stringify(drafts) : '') || '[]',
  ) as Draft[];
  const before = useData(
    open > 0
      ? previewSteps({ ref: refOf(dataset), steps: finished(debounced.slice(0, open)), limit: 50 })
      : null,
  );
  const columns = open > 0 ? (before.data?.dataset.preview.columns ?? dataset.columns) : dataset.columns;
  const run = useJobRun();
  const spec = { transform: { dataset: refOf(dataset), steps: drafts, saveAs: saveAs.trim() || undefined } };
  const rearrange = (next: Draft[], nextOpen: number): void => {
    setDrafts(next);
    setOpen(nextOpen);
  };
  return (
    <div className="workbench">
      <Card
        title="Steps"
        note={drafts.length === 0 && 'Clean, reshape or join the table, and see what each step does.'}
      >
        <ColumnNames value={columns.map(({ name }) => name)}>
          {drafts.map((draft, index) => (
            <StepCard
              key={index}
              draft={draft}
              index={index}
              isOpen={index === open}
              onToggle={() => setOpen(index === open ? -1 : index)}
              onChange={(next) => setDrafts(drafts.with(index, next))}
              onMoveUp={() => rearrange(drafts.toSpliced(index - 1, 2, draft, drafts[index - 1]), -1)}
              onRemove={() => rearrange(drafts.toSpliced(index, 1), -1)}
            />
          ))}
        </ColumnNames>
        <AddStep onAdd={(kind) => rearrange([...drafts, { [kind]: {} }], drafts.length)} />
        {drafts.length > 0 && (
          <Form onSubmit={() => run.start(spec)}>
            <TextField
              label="Save as"
              hint="A name that exists gets a new version."
              value={saveAs}
              onChange={setSaveAs}
            />
            <SubmitRow run={run} spec={spec}>
              Save result
            </SubmitRow>
          </Form>
        )}
      </Card>
      <Preview dataset={dataset} drafts={debounced} />
    </div>
  );
}
