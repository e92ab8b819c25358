import { type ReactNode, useState } from 'react';
import { z } from 'zod';
import { type Dataset, SortKey } from '#contract';
import { countRows, getRows } from '../api/operations/datasets.js';
import { refOf } from '../api/refs.js';
import { useData } from '../api/use-data.js';
import { setParams, useJsonParam, useParam } from '../shell/url-state.js';
import { formatCount } from '../text/numbers.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import { Loaded } from '../ui/states.js';
import { DataTable } from './data-table.js';
import { FilterBar } from './filter-bar.js';

const ROWS_PER_PAGE = 50;

/** A page after the first: its cursor, and how many rows come before it. */
const PageCursor = z.object({ after: z.string(), offset: z.int().min(0) });
type PageCursor = z.infer<typeof PageCursor>;

/** Clears the URL parameters of this view, when passed to `setParams`. */
export const NO_ROW_PARAMS = { filter: null, sort: null, page: null };

export function RowsView({ dataset }: { dataset: Dataset }): ReactNode {
  const filter = useParam('filter');
  const sort = useJsonParam('sort', SortKey);
  const cursor = useJsonParam('page', PageCursor);
  // Cursors lead only forwards, so the way back is remembered: for each cursor, the page before it.
  const [earlier, setEarlier] = useState(new Map<string, PageCursor | undefined>());
  const ref = refOf(dataset);
  const call = getRows({
    ref,
    limit: ROWS_PER_PAGE,
    filter: filter || undefined,
    sort: sort && [sort],
    after: cursor?.after,
  });
  const page = useData(call, { isFixed: true, keepsPrevious: true });
  const counted = useData(filter ? countRows({ ref, filter }) : null, { isFixed: true }).data;
  const total = filter ? (counted?.dataset.aggregate.rows[0].count as number | undefined) : dataset.rowCount;
  const offset = cursor?.offset ?? 0;
  const goTo = (next: PageCursor | undefined): void => setParams({ page: JSON.stringify(next) });
  const goToNext = (after: string, rowCount: number): void => {
    if (page.isPlaceholderData) return;
    setEarlier(new Map(earlier).set(after, cursor));
    goTo({ after, offset: offset + rowCount });
  };
  return (
    <div className="stack">
      <FilterBar
        columns={dataset.columns}
        filter={filter}
        onChange={(next) => setParams({ filter: next, page: null }, { replace: false })}
      />
      <Loaded from={page}>
        {({
          dataset: {
            rows: { columns, rows, next },
          },
        }) => (
          <>
            <DataTable
              label="Rows"
              columns={columns}
              rows={rows}
              offset={offset}
              isStale={page.isPlaceholderData}
              sort={sort}
              onSort={(key) => setParams({ sort: JSON.stringify(key), page: null })}
            />
            <div className="row">
              <span className="muted grow" aria-live="polite">
                {rows.length > 0 &&
                  `Rows ${formatCount(offset + 1)}–${formatCount(offset + rows.length)} of ${total === undefined ? '…' : formatCount(total)}`}
              </span>
              <CallButton call={call} />
              <Button disabled={!cursor} onClick={() => goTo(undefined)}>
                First
              </Button>
              <Button
                disabled={!cursor || !earlier.has(cursor.after)}
                onClick={() => cursor && goTo(earlier.get(cursor.after))}
              >
                Previous
              </Button>
              <Button disabled={!next} onClick={() => next && goToNext(next, rows.length)}>
                Next
              </Button>
            </div>
          </>
        )}
      </Loaded>
    </div>
  );
}
