import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { listModels, type ModelEntry } from '../api/operations/models.js';
import { newestOfEachName, pathOf, titleOf } from '../api/refs.js';
import { useDatasets, useModels } from '../api/use-catalog.js';
import { matches, SearchInput } from '../forms/inputs.js';
import { formatNumber, formatShare } from '../text/numbers.js';
import { formatMoment } from '../text/times.js';
import { wordsOf } from '../text/words.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import { Badge, Page } from '../ui/layout.js';
import { Popover } from '../ui/popover.js';
import { SimpleTable } from '../ui/simple-table.js';
import { Empty, Loaded, LoadMore } from '../ui/states.js';
import { VersionLink } from '../ui/versioned.js';

function scoreOf({ metrics: { test } }: ModelEntry): string {
  if (typeof test?.accuracy === 'number') return `Accuracy ${formatShare(test.accuracy)}`;
  return typeof test?.r2 === 'number' ? `R² ${formatNumber(test.r2)}` : '–';
}

function TrainMenu(): ReactNode {
  const datasets = newestOfEachName(useDatasets().data ?? []);
  return (
    <Popover label="Train a model on" className="menu">
      {() => (
        <div className="options">
          {datasets.length === 0 && <Link href="/datasets">Upload a dataset first</Link>}
          {datasets.map((dataset) => (
            <Button
              key={dataset.id}
              look="quiet"
              icon="table"
              onClick={() => navigate(`${pathOf(dataset.id)}/train`)}
            >
              {titleOf(dataset)}
            </Button>
          ))}
        </div>
      )}
    </Popover>
  );
}

export default function ModelsPage(): ReactNode {
  const pages = useModels();
  const [search, setSearch] = useState('');
  return (
    <Page
      title="Models"
      summary="Every version that has been trained."
      actions={
        <>
          <CallButton call={listModels({})} />
          <Link className="button" href="/compare">
            Compare two
          </Link>
          <TrainMenu />
        </>
      }
    >
      <Loaded from={pages}>
        {(models) =>
          models.length === 0 ? (
            <Empty icon="model" title="No models yet">
              <p>Choose a dataset and the column to predict. Assay does the rest.</p>
            </Empty>
          ) : (
            <>
              <div className="row">
                <SearchInput label="Find a model" value={search} onChange={setSearch} />
              </div>
              <SimpleTable
                label="Models"
                items={models.filter((model) => matches(titleOf(model), search))}
                columns={[
                  {
                    title: 'Name',
                    cell: (model) => (
                      <>
                        <VersionLink to={model} /> {model.promoted && <Badge tone="good">Promoted</Badge>}
                      </>
                    ),
                  },
                  { title: 'Algorithm', cell: ({ algorithm }) => wordsOf(algorithm) },
                  {
                    title: 'Predicts',
                    cell: ({ target, task }) => target ?? <span className="muted">{wordsOf(task)}</span>,
                  },
                  { title: 'Trained on', cell: ({ dataset }) => dataset && <VersionLink to={dataset} /> },
                  { title: 'On held-out rows', isRight: true, cell: scoreOf },
                  { title: 'Made', isRight: true, cell: ({ createdAt }) => formatMoment(createdAt) },
                ]}
              />
            </>
          )
        }
      </Loaded>
      <LoadMore pages={pages} />
    </Page>
  );
}
