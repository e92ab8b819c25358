import { type ReactNode, useState } from 'react';
import { listDatasets } from '../api/operations/datasets.js';
import { newestOfEachName, titleOf } from '../api/refs.js';
import { useDatasets } from '../api/use-catalog.js';
import { Checkbox, matches, SearchInput } from '../forms/inputs.js';
import { setParams, useParam } from '../shell/url-state.js';
import { useHasRole } from '../shell/viewer.js';
import { formatCount } from '../text/numbers.js';
import { formatMoment } from '../text/times.js';
import { CallButton } from '../ui/call-button.js';
import { Page } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { Empty, Loaded, LoadMore } from '../ui/states.js';
import { VersionLink } from '../ui/versioned.js';
import { DropZone } from './drop-zone.js';

export default function DatasetsPage(): ReactNode {
  const pages = useDatasets();
  const [search, setSearch] = useState('');
  const showsAll = useParam('all') !== '';
  const mayUpload = useHasRole('WRITE');
  return (
    <Page
      title="Datasets"
      summary="Tables never change here: each upload, fix or query makes a new one."
      actions={<CallButton call={listDatasets({})} />}
    >
      {mayUpload && <DropZone datasets={pages.data ?? []} />}
      <Loaded from={pages}>
        {(all) => {
          if (all.length === 0) {
            return (
              <Empty icon="table" title="No datasets yet">
                <p>
                  {mayUpload
                    ? 'Upload a file, and Assay will show what is in it.'
                    : 'This key can read, but not upload.'}
                </p>
              </Empty>
            );
          }
          const shown = (showsAll ? all : newestOfEachName(all)).filter((entry) =>
            matches(titleOf(entry), search),
          );
          return (
            <>
              <div className="row spread">
                <SearchInput label="Find a dataset" value={search} onChange={setSearch} />
                <Checkbox
                  label="Older versions and unnamed results"
                  checked={showsAll}
                  onChange={(isOn) => setParams({ all: isOn ? 'yes' : null })}
                />
              </div>
              {shown.length === 0 ? (
                <Empty title="No dataset matches" />
              ) : (
                <SimpleTable
                  label="Datasets"
                  items={shown}
                  columns={[
                    { title: 'Name', cell: (entry) => <VersionLink to={entry} /> },
                    { title: 'Rows', isRight: true, cell: ({ rowCount }) => formatCount(rowCount) },
                    { title: 'Columns', isRight: true, cell: ({ columns }) => formatCount(columns.length) },
                    { title: 'Made', isRight: true, cell: ({ createdAt }) => formatMoment(createdAt) },
                  ]}
                />
              )}
              <LoadMore pages={pages} />
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
