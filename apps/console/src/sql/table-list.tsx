import { type ReactNode, useState } from 'react';
import type { DatasetEntry } from '../api/operations/datasets.js';
import { titleOf } from '../api/refs.js';
import { matches, SearchInput } from '../forms/inputs.js';
import { Group } from '../forms/schema-fields.js';
import { wordsOf } from '../text/words.js';

interface ListProps {
  datasets: DatasetEntry[];
  openId: string | undefined;
  onPick: (name: string) => void;
}

/** The tables and their columns. A click writes a name into the query. */
export function TableList({ datasets, openId, onPick }: ListProps): ReactNode {
  const [search, setSearch] = useState('');
  const pick = (name: string, note: string): ReactNode => (
    <button
      key={`${note} ${name}`}
      type="button"
      className="option inline"
      title={name}
      onClick={() => onPick(name)}
    >
      <span className="clipped">{name}</span> <span className="muted small">{note}</span>
    </button>
  );
  return (
    <section className="card table-list" aria-label="Tables">
      <SearchInput label="Find a table or column" value={search} onChange={setSearch} />
      {datasets.length === 0 && <p className="muted">Upload a dataset, and it is listed here.</p>}
      {datasets.map((dataset) => {
        const columns = dataset.columns.filter(
          ({ name }) => matches(titleOf(dataset), search) || matches(name, search),
        );
        return (
          columns.length > 0 && (
            <Group key={dataset.id} title={titleOf(dataset)} startsOpen={dataset.id === openId}>
              <div>
                {pick(titleOf(dataset), 'Table')}
                {columns.map(({ name, type }) => pick(name, wordsOf(type)))}
              </div>
            </Group>
          )
        );
      })}
    </section>
  );
}
