import { type ReactNode, useState } from 'react';
import { Algorithm, type Dataset, describeAlgorithm, hasTarget, TrainSpec } from '#contract';
import { asName, refOf, titleOf } from '../api/refs.js';
import { ColumnsPicker } from '../forms/columns-picker.js';
import { asList, asText, changed, Draft } from '../forms/drafts.js';
import { Field, Form } from '../forms/field.js';
import { asChoices, SelectField, TextField } from '../forms/inputs.js';
import { Group, SchemaFields } from '../forms/schema-fields.js';
import { ColumnNames } from '../forms/value-input.js';
import { SubmitRow } from '../jobs/submit-row.js';
import { useJobRun } from '../jobs/use-job-run.js';
import { useJsonParam, useKeptInUrl } from '../shell/url-state.js';
import { wordsOf } from '../text/words.js';
import { Card } from '../ui/layout.js';

const takesTarget = (algorithm: Algorithm): boolean =>
  algorithm === 'AUTO' || describeAlgorithm(algorithm).tasks.some(hasTarget);

function summaryOf(algorithm: Algorithm): string {
  if (algorithm === 'AUTO') return 'Tries several algorithms, and keeps the best.';
  const { summary } = describeAlgorithm(algorithm);
  return takesTarget(algorithm) ? summary : `${summary} It has no target.`;
}

export default function TrainView({ dataset }: { dataset: Dataset }): ReactNode {
  const [draft, setDraft] = useState(useJsonParam('train', Draft) ?? {});
  useKeptInUrl('train', Object.keys(draft).length > 0 ? JSON.stringify(draft) : '');
  const run = useJobRun();
  const change = (changes: Draft): void => setDraft(changed(draft, changes));
  const names = dataset.columns.map(({ name }) => name);
  const algorithm = Algorithm.catch('AUTO').parse(draft.algorithm);
  const needsTarget = takesTarget(algorithm);
  const target = needsTarget ? asText(draft.target) : '';
  const features = asList(draft.features)
    .map(asText)
    .filter((name) => name !== target);
  const usualName = asName(`${titleOf(dataset)}-${target || algorithm}`.toLowerCase());
  const spec = {
    train: changed(draft, {
      dataset: refOf(dataset),
      name: asText(draft.name).trim() || usualName,
      target: target || undefined,
      features: features.length > 0 ? features : undefined,
    }),
  };
  return (
    <Card
      title="Train a model"
      note="Unless you say otherwise, a fifth of the rows is held out, to test the model on rows that it has not seen."
    >
      <Form onSubmit={() => run.start(spec)}>
        <div className="fields">
          {needsTarget && (
            <SelectField
              label="Column to predict"
              hint="A number, or a class."
              required
              blank="Choose…"
              value={target}
              choices={asChoices(names)}
              onChange={(next) => change({ target: next })}
            />
          )}
          <Field label="Features" hint="The columns that it may look at.">
            {({ id }) => (
              <ColumnsPicker
                id={id}
                names={names.filter((name) => name !== target)}
                chosen={features}
                blank="Every usable column"
                onChange={(next) => change({ features: next })}
              />
            )}
          </Field>
          <SelectField
            label="Algorithm"
            hint={summaryOf(algorithm)}
            value={algorithm}
            choices={asChoices(Algorithm.options, wordsOf)}
            onChange={(next) => change({ algorithm: next })}
          />
          <TextField
            label="Model name"
            hint="A name that exists gets a new version."
            placeholder={needsTarget && !target ? 'Optional' : usualName}
            value={asText(draft.name)}
            onChange={(name) => change({ name })}
          />
        </div>
        <Group title="More options">
          <ColumnNames value={names}>
            <SchemaFields
              schema={TrainSpec}
              omit={['dataset', 'name', 'target', 'features', 'algorithm']}
              value={draft}
              onChange={setDraft}
            />
          </ColumnNames>
        </Group>
        <SubmitRow run={run} spec={spec}>
          Train
        </SubmitRow>
      </Form>
    </Card>
  );
}
