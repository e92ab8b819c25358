import type { ReactNode } from 'react';
import type { Column } from '#contract';
import { SelectField } from '../forms/inputs.js';

interface KeyProps {
  columns: Column[];
  value: string[] | undefined;
  onChange: (key: string[] | undefined) => void;
}

/** The key of an append: a picker for each of its columns, and one for the next. */
export function KeyFields({ columns, value = [], onChange }: KeyProps): ReactNode {
  const choices = columns
    .filter(({ type }) => type !== 'LIST')
    .map(({ name }): [string, string] => [name, name]);
  const change = (at: number, name: string): void => {
    const key = [...new Set([...value.slice(0, at), name, ...value.slice(at + 1)])].filter(Boolean);
    onChange(key.length > 0 ? key : undefined);
  };
  return [...value, ''].map((name, at) => (
    <SelectField
      key={at}
      label={at === 0 ? 'Replace rows with the same' : 'And the same'}
      blank={at === 0 ? 'Replace none' : 'Nothing more'}
      choices={choices}
      value={name}
      onChange={(chosen) => change(at, chosen)}
    />
  ));
}
