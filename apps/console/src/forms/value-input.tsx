import { createContext, type ReactNode, useContext } from 'react';
import { z } from 'zod';
import { unwrap } from '#contract';
import { wordsOf } from '../text/words.js';
import { ColumnsPicker } from './columns-picker.js';
import { asList, asText, defaultOf, isOptional } from './drafts.js';
import type { Control } from './field.js';
import { asChoices, FormattedInput, type TextFormat, Select, TextInput } from './inputs.js';
import { CELL, listOf, NUMBER, WORD } from './text-formats.js';
import { DatasetPicker, ModelPicker } from './ref-pickers.js';

/** The columns that a form may name. If none are known, the user types their names. */
export const ColumnNames = createContext<readonly string[]>([]);

const COLUMN_FIELDS = ['column', 'target'];
const COLUMN_LIST_FIELDS = ['columns', 'groupBy', 'on', 'features', 'exclude'];
const DATASET_FIELDS = ['dataset', 'reference', 'codeBook'];
const SQL_EXAMPLES = new Map([
  ['where', "price > 100 AND city = 'Oslo'"],
  ['expression', 'price / area'],
  ['sql', 'SELECT …'],
]);

export interface ValueProps {
  name: string;
  schema: z.ZodType;
  value: unknown;
  onChange: (value: unknown) => void;
}

function textFormatOf(schema: z.ZodType): TextFormat {
  if (schema instanceof z.ZodArray) return listOf(textFormatOf(schema.element as z.ZodType));
  if (schema instanceof z.ZodNumber) return NUMBER;
  return schema instanceof z.ZodString ? WORD : CELL;
}

/** The control for a field that holds one value, or a list of plain values. */
export function ValueInput({ name, schema, value, onChange, ...control }: ValueProps & Control): ReactNode {
  const columns = useContext(ColumnNames);
  const inner = unwrap(schema);
  const byDefault = defaultOf(schema) as string | number | boolean | undefined;
  const blank = isOptional(schema) ? 'Default' : 'Choose…';
  const text = {
    ...control,
    value: asText(value),
    onChange: (typed: string) => onChange(typed || undefined),
  };

  if (inner instanceof z.ZodEnum) {
    const options = inner.options.map(String).filter((option) => inner.safeParse(option).success);
    return (
      <Select
        {...text}
        value={asText(value ?? byDefault)}
        choices={asChoices(options, wordsOf)}
        blank={byDefault ? undefined : blank}
      />
    );
  }
  if (inner instanceof z.ZodBoolean) {
    const chosen = value ?? byDefault;
    return (
      <Select
        {...control}
        value={chosen === undefined ? '' : chosen ? 'Yes' : 'No'}
        choices={asChoices(['Yes', 'No'])}
        blank={byDefault === undefined ? blank : undefined}
        onChange={(choice) => onChange(choice ? choice === 'Yes' : undefined)}
      />
    );
  }
  if (COLUMN_FIELDS.includes(name) && columns.length > 0)
    return <Select {...text} choices={asChoices(columns)} blank="Choose…" />;
  if (COLUMN_LIST_FIELDS.includes(name) && columns.length > 0) {
    const choose = (names: string[]): void => onChange(names.length > 0 ? names : undefined);
    return (
      <ColumnsPicker
        id={control.id}
        names={columns}
        chosen={asList(value).map(asText)}
        blank="Choose…"
        onChange={choose}
      />
    );
  }
  if (DATASET_FIELDS.includes(name)) return <DatasetPicker {...text} />;
  if (name === 'model') return <ModelPicker {...text} />;
  if (SQL_EXAMPLES.has(name)) {
    return (
      <textarea
        {...text}
        rows={2}
        spellCheck={false}
        placeholder={SQL_EXAMPLES.get(name)}
        onChange={({ target }) => text.onChange(target.value)}
      />
    );
  }
  const placeholder = inner instanceof z.ZodArray ? 'Separate with commas' : byDefault?.toString();
  if (inner instanceof z.ZodString) return <TextInput {...text} placeholder={placeholder} />;
  const isShowable = !(inner instanceof z.ZodArray) || Array.isArray(value);
  return (
    <FormattedInput
      {...control}
      value={isShowable ? value : undefined}
      format={textFormatOf(inner)}
      placeholder={placeholder}
      onChange={onChange}
    />
  );
}
