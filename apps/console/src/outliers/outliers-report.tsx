import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { addedOutlierColumns, type Column, type OutliersResult } from '#contract';
import { getRows } from '../api/operations/datasets.js';
import { getOutliersResult, type JobState } from '../api/operations/jobs.js';
import { pathOf } from '../api/refs.js';
import { useData } from '../api/use-data.js';
import { ResultOf } from '../jobs/result-of.js';
import { useJobRun } from '../jobs/use-job-run.js';
import { DataTable } from '../rows/data-table.js';
import { formatCount, formatNumber, formatShare } from '../text/numbers.js';
import { Button } from '../ui/button.js';
import { Card, Facts } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { Loaded } from '../ui/states.js';
import { HIGHEST_SCORE_FIRST, OutlierPlot } from './outlier-plot.js';

function TopOutliers({
  id,
  result,
  saveAs,
}: {
  id: string;
  result: OutliersResult;
  saveAs?: string | null;
}): ReactNode {
  const page = useData(getRows({ ref: id, limit: 10, ...HIGHEST_SCORE_FIRST }), { isFixed: true });
  const run = useJobRun();
  // The score, then the columns that the detector used, then the rest.
  const rankOf = ({ name }: Column): number =>
    name.startsWith('outlier_') ? 0 : result.usedColumns.includes(name) ? 1 : 2;
  const added = addedOutlierColumns(result).map(({ name }) => name);
  const steps = [{ filter: { where: 'NOT is_outlier' } }, { drop: { columns: added } }];
  const all = new URLSearchParams({
    filter: HIGHEST_SCORE_FIRST.filter,
    sort: JSON.stringify(HIGHEST_SCORE_FIRST.sort[0]),
  });
  return (
    <Card
      title="The oddest rows"
      actions={
        <>
          <Link href={`${pathOf(id)}/rows?${all}`}>See all</Link>
          <Button
            needs="WRITE"
            isBusy={run.isBusy}
            onClick={() => run.start({ transform: { dataset: id, steps, saveAs: saveAs ?? undefined } })}
          >
            Save a version without them
          </Button>
        </>
      }
    >
      {run.status}
      <Loaded from={page}>
        {({
          dataset: {
            rows: { columns, rows },
          },
        }) => (
          <DataTable
            label="The oddest rows"
            rows={rows}
            columns={columns
              .filter(({ name }) => name !== 'is_outlier')
              .sort((a, b) => rankOf(a) - rankOf(b))}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function OutliersReport({ job, saveAs }: { job: JobState; saveAs?: string | null }): ReactNode {
  return (
    <ResultOf id={job.id} operation={getOutliersResult}>
      {(result) => {
        const flagged = result.action === 'FLAG' ? job.dataset : null;
        return (
          <>
            <Facts
              look="tiles"
              facts={[
                ['Outliers', formatCount(result.outlierCount)],
                ['Share of rows', formatShare(result.outlierCount / Math.max(1, result.rowCount))],
                ['Rows not scored', formatCount(result.unjudgedRowCount)],
                ['Radius (eps)', result.eps === null ? null : formatNumber(result.eps)],
                ['Clusters', result.clusterCount],
              ]}
            />
            {flagged && <OutlierPlot id={flagged.id} result={result} />}
            {flagged && result.outlierCount > 0 && (
              <TopOutliers id={flagged.id} result={result} saveAs={saveAs} />
            )}
            {result.bounds.length > 0 && (
              <SimpleTable
                label="Bounds"
                items={result.bounds}
                columns={[
                  { title: 'Column', cell: ({ column }) => column },
                  { title: 'Lower bound', isRight: true, cell: ({ lower }) => formatNumber(lower, 6) },
                  { title: 'Upper bound', isRight: true, cell: ({ upper }) => formatNumber(upper, 6) },
                  { title: 'Below', isRight: true, cell: ({ belowCount }) => formatCount(belowCount) },
                  { title: 'Above', isRight: true, cell: ({ aboveCount }) => formatCount(aboveCount) },
                ]}
              />
            )}
          </>
        );
      }}
    </ResultOf>
  );
}
