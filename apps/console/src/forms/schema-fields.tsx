// Forms made from the contract's schemas, so that they have every option of the API.
import { type ReactNode, useState } from 'react';
import { z } from 'zod';
import { unwrap } from '#contract';
import { findByRef } from '../api/refs.js';
import { useDatasets } from '../api/use-catalog.js';
import { wordsOf } from '../text/words.js';
import { Button } from '../ui/button.js';
import { asDraft, asList, changed, type Draft, hintOf, isOneOf, isOptional, shapeOf } from './drafts.js';
import { Field } from './field.js';
import { asChoices, SelectField } from './inputs.js';
import { ColumnNames, ValueInput, type ValueProps } from './value-input.js';

interface FieldsProps {
  schema: z.ZodType;
  value: Draft;
  /** By default, all. */
  only?: readonly string[];
  omit?: readonly string[];
  onChange: (value: Draft) => void;
}

/** Collapsible groups come last, so that they do not break the rows of plain fields. */
const isCollapsible = (schema: z.ZodType): boolean => unwrap(schema) instanceof z.ZodObject;

export function SchemaFields({ schema, value, only, omit = [], onChange }: FieldsProps): ReactNode {
  const shape = shapeOf(schema);
  // A step that accepts `column` or `columns` gets one picker for both.
  const takesOneOrMany = 'column' in shape && 'columns' in shape;
  const fields = (only ?? Object.keys(shape))
    .filter((name) => !omit.includes(name) && !(takesOneOrMany && name === 'column'))
    .sort((a, b) => Number(isCollapsible(shape[a])) - Number(isCollapsible(shape[b])))
    .map((name) => {
      const isMerged = takesOneOrMany && name === 'columns';
      const change = (next: unknown): void => {
        const column = asList(next).length === 1 ? asList(next)[0] : undefined;
        onChange(
          changed(value, isMerged ? { column, columns: column ? undefined : next } : { [name]: next }),
        );
      };
      return (
        <SchemaField
          key={name}
          name={name}
          schema={shape[name]}
          value={isMerged && value.column ? [value.column] : value[name]}
          onChange={change}
        />
      );
    });
  return <div className="fields">{fields}</div>;
}

function SchemaField(props: ValueProps): ReactNode {
  const { name, schema, value, onChange } = props;
  const inner = unwrap(schema);
  if (inner instanceof z.ZodArray && inner.element instanceof z.ZodObject)
    return <ListField {...props} item={inner.element} />;
  if (inner instanceof z.ZodObject) {
    const change = (draft: Draft): void => onChange(Object.keys(draft).length > 0 ? draft : undefined);
    return (
      <Group
        title={name === 'params' ? 'Parameters' : wordsOf(name)}
        startsOpen={!isOptional(schema) || value !== undefined}
      >
        <ObjectFields schema={inner} value={asDraft(value)} onChange={change} />
      </Group>
    );
  }
  // A picker needs no hint about syntax.
  const hint = hintOf(schema)?.replace(/^(Names, or patterns with \* and \?\.|An id, name@2.*)\s*/, '');
  return (
    <Field label={wordsOf(name)} hint={hint || undefined}>
      {(control) => <ValueInput {...props} {...control} />}
    </Field>
  );
}

/** A collapsible group of fields. */
export function Group({
  title,
  startsOpen = false,
  children,
}: {
  title: string;
  startsOpen?: boolean;
  children: ReactNode;
}): ReactNode {
  const [isOpen, setIsOpen] = useState(startsOpen);
  return (
    <details className="group" open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && <div className="stack">{children}</div>}
    </details>
  );
}

export function ObjectFields(props: FieldsProps): ReactNode {
  return isOneOf(props.schema) ? <OneOfFields {...props} /> : <SchemaFields {...props} />;
}

function OneOfFields({ schema, value, onChange }: FieldsProps): ReactNode {
  const shape = shapeOf(schema);
  const kind = Object.keys(shape).find((name) => name in value) ?? '';
  const isObject = (name: string): boolean => unwrap(shape[name]) instanceof z.ZodObject;
  const change = (next: unknown): void => onChange({ [kind]: next });
  const chosen = asDraft(value[kind]);
  const dataset = findByRef(useDatasets().data ?? [], chosen.dataset);
  const fields =
    kind &&
    (isObject(kind) ? (
      <SchemaFields schema={shape[kind]} value={chosen} onChange={change} />
    ) : (
      <SchemaField name={kind} schema={shape[kind]} value={value[kind]} onChange={change} />
    ));
  return (
    <div className="stack grow">
      <div className="fields">
        <SelectField
          label="Kind"
          value={kind}
          blank="Choose…"
          choices={asChoices(Object.keys(shape), wordsOf)}
          onChange={(next) => onChange(next ? { [next]: isObject(next) ? {} : undefined } : {})}
        />
      </div>
      {schema.meta()?.id === 'JobSpec' ? (
        <ColumnNames value={dataset?.columns.map(({ name }) => name) ?? []}>{fields}</ColumnNames>
      ) : (
        fields
      )}
    </div>
  );
}

function ListField({ name, schema, item, value, onChange }: ValueProps & { item: z.ZodType }): ReactNode {
  const items = asList(value);
  const title = wordsOf(name);
  const change = (next: unknown[]): void =>
    onChange(next.length === 0 && isOptional(schema) ? undefined : next);
  return (
    <fieldset className="stack">
      <legend>{title}</legend>
      {items.map((one, index) => (
        <div key={index} className="list-item">
          <ObjectFields
            schema={item}
            value={asDraft(one)}
            onChange={(next) => change(items.with(index, next))}
          />
          <Button
            look="quiet"
            icon="close"
            aria-label={`Remove ${index + 1} from ${title}`}
            onClick={() => change(items.toSpliced(index, 1))}
          />
        </div>
      ))}
      <div className="row">
        <Button icon="plus" aria-label={`Add to ${title}`} onClick={() => change([...items, {}])}>
          Add
        </Button>
      </div>
    </fieldset>
  );
}
