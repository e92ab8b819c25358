import { type ComponentProps, type ReactNode, useState } from 'react';
import { type Control, Field } from './field.js';

export type Choice = readonly [value: string, label: string];

export const asChoices = (values: readonly string[], labelOf = (value: string) => value): Choice[] =>
  values.map((value) => [value, labelOf(value)]);

interface SelectProps extends Control {
  value: string;
  choices: readonly Choice[];
  /** The label of the empty choice, if there is one. */
  blank?: string;
  required?: boolean;
  onChange: (value: string) => void;
}

export function Select({ value, choices, blank, onChange, ...control }: SelectProps): ReactNode {
  const isListed = value === '' || choices.some(([listed]) => listed === value);
  return (
    <select {...control} value={value} onChange={({ target }) => onChange(target.value)}>
      {blank !== undefined && <option value="">{blank}</option>}
      {!isListed && <option value={value}>{value}</option>}
      {choices.map(([choice, label]) => (
        <option key={choice} value={choice}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function SelectField({
  label,
  hint,
  ...select
}: SelectProps & { label: string; hint?: string }): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <Select {...control} {...select} />}
    </Field>
  );
}

type TextProps = Omit<ComponentProps<'input'>, 'onChange'> & { onChange: (text: string) => void };

export function TextInput({ onChange, ...input }: TextProps): ReactNode {
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      {...input}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

export function TextField({
  label,
  hint,
  ...input
}: TextProps & { label: string; hint?: string }): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <TextInput {...control} {...input} />}
    </Field>
  );
}

export function SearchInput({ label, ...input }: TextProps & { label: string }): ReactNode {
  return <TextInput type="search" aria-label={label} placeholder={label} {...input} />;
}

export const matches = (text: string, search: string): boolean =>
  text.toLowerCase().includes(search.trim().toLowerCase());

export function Checkbox({
  label,
  checked,
  onChange,
}: {
  label: ReactNode;
  checked: boolean;
  onChange: (checked: boolean) => void;
}): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      <span className="clipped">{label}</span>
    </label>
  );
}

/** How a value is written as text, and read back. */
export interface TextFormat {
  write: (value: unknown) => string;
  read: (text: string) => unknown;
}

interface FormattedProps extends Control {
  value: unknown;
  format: TextFormat;
  placeholder?: string;
  onChange: (value: unknown) => void;
}

/** Keeps half-typed text, such as "1." or "a,", for as long as it parses to the current value. */
export function FormattedInput({ value, format, onChange, ...input }: FormattedProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const read = (text: string): unknown => (text.trim() === '' ? undefined : format.read(text));
  const isCurrent = typed !== undefined && JSON.stringify(read(typed)) === JSON.stringify(value);
  return (
    <TextInput
      {...input}
      value={isCurrent ? typed : value === undefined ? '' : format.write(value)}
      onChange={(text) => {
        setTyped(text);
        onChange(read(text));
      }}
    />
  );
}
