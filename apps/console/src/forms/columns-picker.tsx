import { type ReactNode, useState } from 'react';
import { countOf } from '../text/numbers.js';
import { Button } from '../ui/button.js';
import { Popover } from '../ui/popover.js';
import { Checkbox, matches, SearchInput } from './inputs.js';

interface PickerProps {
  id?: string;
  names: readonly string[];
  chosen: readonly string[];
  /** The label when nothing is chosen. */
  blank: string;
  onChange: (chosen: string[]) => void;
}

const MAX_LISTED = 300;

function ColumnList({ names, chosen, onChange }: PickerProps): ReactNode {
  const [search, setSearch] = useState('');
  const found = [...new Set([...names, ...chosen])].filter((name) => matches(name, search));
  const toggle = (name: string, isOn: boolean): void =>
    onChange(isOn ? [...chosen, name] : chosen.filter((other) => other !== name));
  return (
    <>
      <SearchInput
        label="Find a column"
        autoFocus
        value={search}
        onChange={setSearch}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      <div className="options">
        {found.slice(0, MAX_LISTED).map((name) => (
          <Checkbox
            key={name}
            label={name}
            checked={chosen.includes(name)}
            onChange={(isOn) => toggle(name, isOn)}
          />
        ))}
        {found.length === 0 && <p className="muted">No column matches.</p>}
        {found.length > MAX_LISTED && <p className="muted">Search to find the others.</p>}
      </div>
      <div className="row">
        <Button look="quiet" onClick={() => onChange([...new Set([...chosen, ...found])])}>
          Choose all
        </Button>
        <Button look="quiet" onClick={() => onChange([])}>
          Clear
        </Button>
      </div>
    </>
  );
}

/** Chooses several of perhaps hundreds of columns, in the order of the clicks. */
export function ColumnsPicker(props: PickerProps): ReactNode {
  const { id, chosen, blank } = props;
  const label = chosen.length > 3 ? countOf(chosen.length, 'column') : chosen.join(', ') || blank;
  return (
    <Popover id={id} label={label} className="picker">
      {() => <ColumnList {...props} />}
    </Popover>
  );
}
