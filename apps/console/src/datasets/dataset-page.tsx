import { type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { type Dataset, isId } from '#contract';
import { deleteDataset, getDataset } from '../api/operations/datasets.js';
import { newestOfEachName, pathOf, refOf, titleOf } from '../api/refs.js';
import { useDatasets } from '../api/use-catalog.js';
import { useData } from '../api/use-data.js';
import { Lineage } from '../lineage/lineage.js';
import { RowsView } from '../rows/rows-view.js';
import { countOf } from '../text/numbers.js';
import { sqlName } from '../text/sql-text.js';
import { formatMoment } from '../text/times.js';
import { wordsOf } from '../text/words.js';
import { ConfirmButton } from '../ui/action-button.js';
import { Page, Tabs } from '../ui/layout.js';
import { Loaded, Loading, Warnings } from '../ui/states.js';
import { VersionPicker } from '../ui/versioned.js';
import { DatasetDownload } from './dataset-download.js';

const VIEWS = new Map<string, ComponentType<{ dataset: Dataset }>>([
  ['profile', lazy(() => import('../profile/profile-view.js'))],
  ['rows', RowsView],
  ['reading', lazy(() => import('./reading-view.js'))],
  ['steps', lazy(() => import('../steps/steps-view.js'))],
  ['outliers', lazy(() => import('../outliers/outliers-view.js'))],
  ['train', lazy(() => import('../models/train-view.js'))],
  ['storage', lazy(() => import('./storage-view.js'))],
  ['lineage', ({ dataset }) => <Lineage of={dataset} />],
]);

function Summary({
  dataset: { id, rowCount, columns, createdAt, reading, warnings },
}: {
  dataset: Dataset;
}): ReactNode {
  const setAside = reading?.rejectedRowCount
    ? `, with ${countOf(reading.rejectedRowCount, 'row')} set aside`
    : '';
  const warned = warnings.length > 0 ? ` (${countOf(warnings.length, 'warning')})` : '';
  return (
    <>
      {countOf(rowCount, 'row')} · {countOf(columns.length, 'column')} · {formatMoment(createdAt)}
      {reading && (
        <>
          {' '}
          ·{' '}
          <Link href={`${pathOf(id)}/reading`}>
            Read as {wordsOf(reading.files[0].format)}
            {setAside}
            {warned}
          </Link>
        </>
      )}
    </>
  );
}

function DatasetDetails({ dataset, tab = '' }: { dataset: Dataset; tab?: string }): ReactNode {
  const all = useDatasets().data;
  const current = VIEWS.has(tab) ? tab : dataset.name === null ? 'rows' : 'profile';
  const View = VIEWS.get(current) ?? RowsView;
  const isNewest = newestOfEachName(all ?? []).some(({ id }) => id === dataset.id);
  const sql = `SELECT *\nFROM ${sqlName(isNewest ? titleOf(dataset) : refOf(dataset))}\nLIMIT 100`;
  return (
    <Page
      title={titleOf(dataset)}
      marks={<VersionPicker current={dataset} all={all} tab={current} />}
      summary={<Summary dataset={dataset} />}
      actions={
        <>
          <Link className="button" href={`/sql?${new URLSearchParams({ sql })}`}>
            Query in SQL
          </Link>
          <DatasetDownload dataset={dataset} />
          <ConfirmButton
            call={deleteDataset({ ref: refOf(dataset) })}
            question={`Delete ${refOf(dataset)}?`}
            consequence="This version and its rows go for good. Other versions, and what was made from it, stay."
            onDone={() => navigate('/datasets')}
          >
            Delete
          </ConfirmButton>
        </>
      }
    >
      <Tabs
        base={pathOf(dataset.id)}
        tabs={[...VIEWS.keys()].map((path) => [path, wordsOf(path)])}
        current={current}
      />
      {!dataset.reading && <Warnings warnings={dataset.warnings} />}
      <Suspense key={current} fallback={<Loading />}>
        <View dataset={dataset} />
      </Suspense>
    </Page>
  );
}

export default function DatasetPage({ reference, tab }: { reference: string; tab?: string }): ReactNode {
  const query = useData(getDataset({ ref: reference }), { isFixed: isId(reference) });
  return (
    <Loaded from={query}>
      {({ dataset }) => <DatasetDetails key={dataset.id} dataset={dataset} tab={tab} />}
    </Loaded>
  );
}
