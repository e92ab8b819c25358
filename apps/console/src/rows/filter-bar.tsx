import { type ReactNode, useState } from 'react';
import type { Column } from '#contract';
import { Form } from '../forms/field.js';
import { asChoices, Select, TextInput } from '../forms/inputs.js';
import { Button } from '../ui/button.js';
import { andConditions, conditionOf, takesValue, OPERATORS } from './condition.js';

interface FilterProps {
  columns: readonly Column[];
  filter: string;
  onChange: (filter: string) => void;
}

/** Builds a filter from plain choices, and shows it as SQL that can be changed. */
export function FilterBar({ columns, filter, onChange }: FilterProps): ReactNode {
  const [name, setName] = useState('');
  const [operator, setOperator] = useState('=');
  const [value, setValue] = useState('');
  const [edit, setEdit] = useState({ of: filter, text: filter });
  const typed = edit.of === filter ? edit.text : filter;
  const column = columns.find((known) => known.name === name) ?? columns[0];
  const change = (next: string): void => {
    setEdit({ of: next, text: next });
    setValue('');
    onChange(next);
  };
  return (
    <div className="row filter-bar">
      <Form
        className="row"
        onSubmit={() => change(andConditions(filter, conditionOf(column, operator, value)))}
      >
        <Select
          aria-label="Filter column"
          value={column.name}
          choices={asChoices(columns.map((known) => known.name))}
          onChange={setName}
        />
        <Select aria-label="Test" value={operator} choices={asChoices(OPERATORS)} onChange={setOperator} />
        {takesValue(operator) && (
          <TextInput
            aria-label="Value"
            placeholder="Value"
            size={10}
            required
            value={value}
            onChange={setValue}
          />
        )}
        <Button type="submit" icon="plus">
          Add filter
        </Button>
      </Form>
      <Form className="row grow" onSubmit={() => change(typed.trim())}>
        <TextInput
          className="grow mono"
          aria-label="Filter in SQL"
          placeholder="Or a condition in SQL"
          value={typed}
          onChange={(text) => setEdit({ of: filter, text })}
        />
        {typed !== filter && <Button type="submit">Apply</Button>}
        {filter && (
          <Button look="quiet" onClick={() => change('')}>
            Clear
          </Button>
        )}
      </Form>
    </div>
  );
}
