import { type ReactNode, useState } from 'react';
import { type Cell, type Column, isNumeric, type Row, type SortKey } from '#contract';
import { matches, SearchInput } from '../forms/inputs.js';
import { cellText, shortCellText, truncate } from '../text/cells.js';
import { formatCount } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { Button } from '../ui/button.js';
import { Icon } from '../ui/icon.js';

const COLUMNS_AT_ONCE = 40;

interface DataTableProps {
  label: string;
  columns: readonly Column[];
  rows: readonly Row[];
  /** How many rows come before these. */
  offset?: number;
  sort?: SortKey;
  onSort?: (sort: SortKey | undefined) => void;
  /** The rows are about to be replaced. */
  isStale?: boolean;
}

function Heading({
  column: { name, type },
  sort,
  onSort,
}: { column: Column } & Pick<DataTableProps, 'sort' | 'onSort'>): ReactNode {
  const order = sort?.column === name ? (sort.descending ? 'descending' : 'ascending') : undefined;
  const content = (
    <>
      <span className="name">
        <span className="clipped">{name}</span>
        {order && <Icon name={order === 'ascending' ? 'up' : 'down'} />}
      </span>
      <span className="type">{wordsOf(type)}</span>
    </>
  );
  const next = order === 'descending' ? undefined : { column: name, descending: order === 'ascending' };
  return (
    <th scope="col" className={isNumeric(type) ? 'right' : undefined} aria-sort={order} title={name}>
      {onSort ? (
        <button type="button" onClick={() => onSort(next)}>
          {content}
        </button>
      ) : (
        content
      )}
    </th>
  );
}

function Value({ cell, column }: { cell: Cell; column: Column }): ReactNode {
  const classes = `${isNumeric(column.type) ? 'right' : ''} ${cell === null || cell === '' ? 'absent' : ''}`;
  return (
    <td className={classes} title={truncate(cellText(cell), 2000)}>
      {truncate(shortCellText(cell), 200)}
    </td>
  );
}

/** Rows of a table. A wide table gets a search for columns, and shows a page of them at a time. */
export function DataTable({
  label,
  columns,
  rows,
  offset = 0,
  sort,
  onSort,
  isStale,
}: DataTableProps): ReactNode {
  const [search, setSearch] = useState('');
  const [wantedStart, setStart] = useState(0);
  const isWide = columns.length > COLUMNS_AT_ONCE;
  const found = isWide ? columns.filter(({ name }) => matches(name, search)) : columns;
  const start = wantedStart < found.length ? wantedStart : 0;
  const shown = found.slice(start, start + COLUMNS_AT_ONCE);
  const end = start + shown.length;
  return (
    <>
      {isWide && (
        <div className="row">
          <SearchInput label="Find a column" value={search} onChange={setSearch} />
          <span className="muted grow">
            {end > 0 ? `Columns ${start + 1}–${end} of ${formatCount(found.length)}` : 'No column matches.'}
          </span>
          <Button disabled={start === 0} onClick={() => setStart(start - COLUMNS_AT_ONCE)}>
            Earlier columns
          </Button>
          <Button disabled={end >= found.length} onClick={() => setStart(end)}>
            Later columns
          </Button>
        </div>
      )}
      <div
        className="table-frame data"
        tabIndex={0}
        role="group"
        aria-label={`${label} table`}
        aria-busy={isStale}
      >
        <table aria-label={label}>
          <thead>
            <tr>
              <td className="position" />
              {shown.map((column) => (
                <Heading key={column.name} column={column} sort={sort} onSort={onSort} />
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, index) => (
              <tr key={index}>
                <th scope="row" className="position">
                  {formatCount(offset + index + 1)}
                </th>
                {shown.map((column) => (
                  <Value key={column.name} cell={row[column.name]} column={column} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length === 0 && <p className="empty">There are no such rows.</p>}
      </div>
    </>
  );
}
