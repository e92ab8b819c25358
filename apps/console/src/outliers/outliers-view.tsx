import { type ReactNode, useState } from 'react';
import { type Dataset, isNumeric, OutlierMethod, OutliersSpec } from '#contract';
import { getJobSpec } from '../api/operations/jobs.js';
import { refOf } from '../api/refs.js';
import { withoutNulls } from '../api/selection.js';
import { useData } from '../api/use-data.js';
import type { Draft } from '../forms/drafts.js';
import { Form } from '../forms/field.js';
import { asChoices, SelectField } from '../forms/inputs.js';
import { SchemaFields } from '../forms/schema-fields.js';
import { ColumnNames } from '../forms/value-input.js';
import { JobProgress } from '../jobs/job-progress.js';
import { SubmitRow } from '../jobs/submit-row.js';
import { useSubmission } from '../jobs/use-job-run.js';
import { setParams, useParam } from '../shell/url-state.js';
import { wordsOf } from '../text/words.js';
import { Card } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { OutliersReport } from './outliers-report.js';

const METHODS: Record<OutlierMethod, { purpose: string; fields: string[] }> = {
  IQR: { purpose: 'Values far outside the middle half of their column.', fields: ['multiplier'] },
  Z_SCORE: { purpose: 'Values far from the mean of their column.', fields: ['threshold'] },
  DBSCAN: { purpose: 'Rows that have few neighbours.', fields: ['eps', 'minPoints'] },
  ISOLATION_FOREST: { purpose: 'Rows whose mix of values is rare.', fields: ['contamination'] },
};

export default function OutliersView({ dataset }: { dataset: Dataset }): ReactNode {
  const jobId = useParam('job');
  const submitted = useData(jobId ? getJobSpec({ id: jobId }) : null, { isFixed: true }).data?.job.spec
    .outliers;
  const [edited, setEdited] = useState<Draft>();
  const options: Draft = edited ?? withoutNulls(submitted) ?? { method: 'IQR' };
  const method = OutlierMethod.parse(options.method);
  const run = useSubmission((job) => setParams({ job, x: null, y: null }));
  const spec = { outliers: { ...options, dataset: refOf(dataset) } };
  const numeric = dataset.columns.filter(({ type }) => isNumeric(type)).map(({ name }) => name);
  if (numeric.length === 0) {
    return (
      <Empty title="No column holds numbers">
        <p>Outliers are found among numbers. A cast step turns text into them.</p>
      </Empty>
    );
  }
  return (
    <div className="workbench">
      <Card title="Find outliers">
        <Form onSubmit={() => run.start(spec)}>
          <SelectField
            label="Method"
            hint={METHODS[method].purpose}
            value={method}
            choices={asChoices(OutlierMethod.options, wordsOf)}
            onChange={(next) => setEdited({ method: next, columns: options.columns })}
          />
          <ColumnNames value={numeric}>
            <SchemaFields
              schema={OutliersSpec}
              only={['columns', ...METHODS[method].fields]}
              value={options}
              onChange={setEdited}
            />
          </ColumnNames>
          <SubmitRow run={run} spec={spec}>
            Find outliers
          </SubmitRow>
        </Form>
      </Card>
      <div className="stack">
        {jobId ? (
          <JobProgress key={jobId} id={jobId}>
            {(job) => <OutliersReport job={job} saveAs={dataset.name} />}
          </JobProgress>
        ) : (
          <Empty title="Which rows are unusual?">
            <p>Choose a method, and they appear here on a plot. The dataset stays as it is.</p>
          </Empty>
        )}
      </div>
    </div>
  );
}
