import { type ReactNode, useState } from 'react';
import { z } from 'zod';
import { type Cell, type Column, isNumeric, type Row, supports } from '#contract';
import { getProfile, getRows } from '../api/operations/datasets.js';
import { type ModelWithDataset, predict } from '../api/operations/models.js';
import { refOf } from '../api/refs.js';
import { useData } from '../api/use-data.js';
import { Field, Form } from '../forms/field.js';
import { TextField } from '../forms/inputs.js';
import { DatasetPicker } from '../forms/ref-pickers.js';
import { SubmitRow } from '../jobs/submit-row.js';
import { useJobRun } from '../jobs/use-job-run.js';
import { useJsonParam, useKeptInUrl } from '../shell/url-state.js';
import { cellText, roundedCellText } from '../text/cells.js';
import { isNumeral } from '../text/sql-text.js';
import { wordsOf } from '../text/words.js';
import { CallButton } from '../ui/call-button.js';
import { Card } from '../ui/layout.js';
import { Loaded, Loading } from '../ui/states.js';
import { PredictionCards } from './prediction-cards.js';

/** What is typed, in the order of the model's inputs. */
const Texts = z.array(z.string());

function cellOf(text: string, { type }: Column): Cell {
  if (text === '') return null;
  // A long whole number travels as text, which keeps its digits.
  if (isNumeric(type) && isNumeral(text) && !/\d{16}/.test(text)) return Number(text);
  if (type !== 'LIST') return text;
  try {
    return JSON.parse(text) as Cell;
  } catch {
    return text;
  }
}

function TryOut({ model, example }: { model: ModelWithDataset; example: Row | undefined }): ReactNode {
  const ofExample = model.inputs.map(({ name }) =>
    (example?.[name] ?? '') === '' ? '' : cellText(example?.[name] ?? null),
  );
  const given = useJsonParam('row', Texts);
  const [texts, setTexts] = useState(given?.length === model.inputs.length ? given : ofExample);
  const debounced = JSON.parse(useKeptInUrl('row', JSON.stringify(texts))) as string[];
  const profile = useData(model.dataset && getProfile({ ref: refOf(model.dataset) })).data?.dataset.profile;
  const row = Object.fromEntries(model.inputs.map((input, at) => [input.name, cellOf(debounced[at], input)]));
  const call = predict({
    model: refOf(model),
    rows: [row],
    explain: supports(model.algorithm, 'explanations'),
  });
  const prediction = useData(call, { isFixed: true, keepsPrevious: true });
  return (
    <div className="workbench">
      <Card
        title="Try it"
        note="The prediction follows as you type. An empty field is a missing value."
        actions={<CallButton call={call} />}
      >
        <div className="fields compact">
          {model.inputs.map(({ name, type }, at) => {
            const seen = profile?.columns.find((column) => column.name === name);
            const range =
              seen && isNumeric(type) && `${roundedCellText(seen.min)} to ${roundedCellText(seen.max)}`;
            return (
              <div key={name}>
                <TextField
                  label={name}
                  hint={range || wordsOf(type)}
                  list={`values-${at}`}
                  value={texts[at]}
                  onChange={(text) => setTexts(texts.with(at, text))}
                />
                <datalist id={`values-${at}`}>
                  {!range &&
                    seen?.topValues.map(({ value }, index) => <option key={index} value={cellText(value)} />)}
                </datalist>
              </div>
            );
          })}
        </div>
      </Card>
      <div className="stack" aria-busy={prediction.isPlaceholderData}>
        <Loaded from={prediction}>
          {({ predict: predictions }) => (
            <PredictionCards model={model} row={row} predictions={predictions} />
          )}
        </Loaded>
        <WholeDataset model={model} />
      </div>
    </div>
  );
}

function WholeDataset({ model }: { model: ModelWithDataset }): ReactNode {
  const [dataset, setDataset] = useState('');
  const run = useJobRun('rows');
  const spec = { predict: { model: refOf(model), dataset } };
  return (
    <Card title="Predict a whole dataset">
      <Form onSubmit={() => run.start(spec)}>
        <div className="fields">
          <Field label="Dataset">
            {(control) => <DatasetPicker {...control} required value={dataset} onChange={setDataset} />}
          </Field>
        </div>
        <SubmitRow run={run} spec={spec}>
          Predict every row
        </SubmitRow>
      </Form>
    </Card>
  );
}

/** Starts from the first training row, so that there is a prediction to look at. */
export function PredictView({ model }: { model: ModelWithDataset }): ReactNode {
  const columns = model.inputs.map(({ name }) => name);
  const first = useData(model.dataset && getRows({ ref: model.dataset.id, limit: 1, columns }), {
    isFixed: true,
  });
  return first.isLoading ? <Loading /> : <TryOut model={model} example={first.data?.dataset.rows.rows[0]} />;
}
