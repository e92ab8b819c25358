import type { ReactNode } from 'react';
import type { Dataset } from '#contract';
import { getStorage } from '../api/operations/datasets.js';
import { refOf } from '../api/refs.js';
import { useData } from '../api/use-data.js';
import { Form } from '../forms/field.js';
import { SubmitRow } from '../jobs/submit-row.js';
import { useJobRun } from '../jobs/use-job-run.js';
import { formatBytes, formatCount } from '../text/numbers.js';
import { Card, Facts } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';

function Rewrite({ dataset }: { dataset: Dataset }): ReactNode {
  const run = useJobRun('storage');
  const spec = {
    transform: { dataset: refOf(dataset), steps: [], rewrite: true, saveAs: dataset.name ?? undefined },
  };
  const output = dataset.name === null ? 'a new table' : `the next version of ${dataset.name}`;
  return (
    <Card
      title="Its files may hold columns or rows that it lacks"
      note={`To remove those for good, write these rows again as ${output}. Then delete this one, and what shares its files.`}
    >
      <Form onSubmit={() => run.start(spec)}>
        <SubmitRow run={run} spec={spec}>
          Write a clean copy
        </SubmitRow>
      </Form>
    </Card>
  );
}

export default function StorageView({ dataset }: { dataset: Dataset }): ReactNode {
  return (
    <Loaded from={useData(getStorage({ ref: refOf(dataset) }))}>
      {({ dataset: { storage } }) => (
        <>
          <Card title="Files" note="Versions and datasets share the files that they have in common.">
            <Facts
              facts={[
                ['Size', formatBytes(storage.bytes)],
                ['Shared', formatBytes(storage.sharedBytes)],
                ['Files', formatCount(storage.fileCount)],
                ['Ranges of rows', formatCount(storage.rangeCount)],
              ]}
            />
          </Card>
          {storage.hasUnusedData && <Rewrite dataset={dataset} />}
        </>
      )}
    </Loaded>
  );
}
