import { type ReactNode, useState } from 'react';
import { getDataset } from '../api/operations/datasets.js';
import { useData } from '../api/use-data.js';
import { DatasetDownload } from '../datasets/dataset-download.js';
import { Form } from '../forms/field.js';
import { TextInput } from '../forms/inputs.js';
import { useJobRun } from '../jobs/use-job-run.js';
import { RowsView } from '../rows/rows-view.js';
import { countOf } from '../text/numbers.js';
import { Button } from '../ui/button.js';
import { Card } from '../ui/layout.js';
import { Loaded, Warnings } from '../ui/states.js';
import { ResultChart } from './result-chart.js';

export function QueryResult({ id }: { id: string }): ReactNode {
  const [saveAs, setSaveAs] = useState('');
  const run = useJobRun();
  return (
    <Loaded from={useData(getDataset({ ref: id }), { isFixed: true })}>
      {({ dataset }) => (
        <>
          <Warnings warnings={dataset.warnings} />
          <ResultChart dataset={dataset} />
          <Card
            title="Result"
            note={countOf(dataset.rowCount, 'row')}
            actions={
              <>
                <Form
                  className="row"
                  onSubmit={() => run.start({ transform: { dataset: id, steps: [], saveAs: saveAs.trim() } })}
                >
                  <TextInput
                    aria-label="Name"
                    placeholder="Name"
                    required
                    value={saveAs}
                    onChange={setSaveAs}
                  />
                  <Button type="submit" needs="WRITE" isBusy={run.isBusy}>
                    Save as dataset
                  </Button>
                </Form>
                <DatasetDownload dataset={dataset} />
              </>
            }
          >
            {run.status}
            <RowsView dataset={dataset} />
          </Card>
        </>
      )}
    </Loaded>
  );
}
