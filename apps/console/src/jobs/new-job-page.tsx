import { type ReactNode, useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { JobSpec } from '#contract';
import type { Draft } from '../forms/drafts.js';
import { Form } from '../forms/field.js';
import { ObjectFields } from '../forms/schema-fields.js';
import { Page } from '../ui/layout.js';
import { CopiedSpec } from './copied-spec.js';
import { SubmitRow } from './submit-row.js';
import { useSubmission } from './use-job-run.js';

function JobForm({ initial }: { initial: Draft }): ReactNode {
  const [spec, setSpec] = useState(initial);
  const run = useSubmission((id) => navigate(`/jobs/${id}`));
  return (
    <Form className="card stack" onSubmit={() => run.start(spec)}>
      <ObjectFields schema={JobSpec} value={spec} onChange={setSpec} />
      <SubmitRow run={run} spec={spec}>
        Run
      </SubmitRow>
    </Form>
  );
}

export default function NewJobPage(): ReactNode {
  return (
    <Page title="New job" summary="Any kind of job, with every option that the API takes.">
      <CopiedSpec>{(spec) => <JobForm initial={spec} />}</CopiedSpec>
    </Page>
  );
}
