import type { ReactNode } from 'react';
import { getEvaluation } from '../api/operations/jobs.js';
import type { ModelEntry } from '../api/operations/models.js';
import { findByRef, refOf } from '../api/refs.js';
import { useModels } from '../api/use-catalog.js';
import { Field, Form } from '../forms/field.js';
import { type Choice, SelectField } from '../forms/inputs.js';
import { DatasetPicker } from '../forms/ref-pickers.js';
import { JobProgress } from '../jobs/job-progress.js';
import { ResultOf } from '../jobs/result-of.js';
import { SubmitRow } from '../jobs/submit-row.js';
import { useSubmission } from '../jobs/use-job-run.js';
import { setParams, useParam } from '../shell/url-state.js';
import { wordsOf } from '../text/words.js';
import { Page } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { Evaluation } from './evaluation.js';

const ROW_CHOICES: Choice[] = [
  ['HELD_OUT', 'Those that both held out'],
  ['ALL', 'All'],
];

const choicesOf = (models: ModelEntry[]): Choice[] =>
  models.map((model) => [refOf(model), `${refOf(model)} · ${wordsOf(model.algorithm)}`]);

function Comparison({ models }: { models: ModelEntry[] }): ReactNode {
  const [aRef, bRef, datasetRef, rowsName, jobId] = [
    useParam('a'),
    useParam('b'),
    useParam('dataset'),
    useParam('rows'),
    useParam('job'),
  ];
  const a = findByRef(models, aRef) ?? models[0];
  const others = models.filter((model) => model !== a);
  const b = findByRef(others, bRef) ?? others.find(({ target }) => target === a.target) ?? others[0];
  const trainedOn = a.dataset ? refOf(a.dataset) : '';
  const dataset = datasetRef || trainedOn;
  const rows = rowsName || (dataset === trainedOn && a.dataset?.id === b.dataset?.id ? 'HELD_OUT' : 'ALL');
  const run = useSubmission((job) => setParams({ job, a: refOf(a), b: refOf(b) }));
  const spec = { evaluate: { models: [refOf(a), refOf(b)], dataset, rows } };
  const choose = (name: string) => (value: string) => setParams({ [name]: value, job: null });
  return (
    <>
      <Form className="card stack" onSubmit={() => run.start(spec)}>
        <div className="fields">
          <SelectField
            label="First model"
            value={refOf(a)}
            choices={choicesOf(models)}
            onChange={choose('a')}
          />
          <SelectField
            label="Second model"
            value={refOf(b)}
            choices={choicesOf(others)}
            onChange={choose('b')}
          />
          <Field label="Dataset">
            {(control) => (
              <DatasetPicker {...control} required value={dataset} onChange={choose('dataset')} />
            )}
          </Field>
          <SelectField label="Rows" value={rows} choices={ROW_CHOICES} onChange={choose('rows')} />
        </div>
        <SubmitRow run={run} spec={spec}>
          Compare
        </SubmitRow>
      </Form>
      {jobId && (
        <JobProgress key={jobId} id={jobId}>
          {() => (
            <ResultOf id={jobId} operation={getEvaluation}>
              {(result) => <Evaluation result={result} />}
            </ResultOf>
          )}
        </JobProgress>
      )}
    </>
  );
}

export default function ComparePage(): ReactNode {
  return (
    <Page
      title="Compare models"
      summary="Both are tested on the same rows, to tell a real difference from luck."
    >
      <Loaded from={useModels()}>
        {(all) => {
          const models = all.filter(({ target }) => target !== null);
          return models.length > 1 ? (
            <Comparison models={models} />
          ) : (
            <Empty icon="model" title="It takes two models">
              <p>Train two that predict the same column.</p>
            </Empty>
          );
        }}
      </Loaded>
    </Page>
  );
}
