import type { ReactNode } from 'react';
import { newestOfEachName, refOf, type Versioned } from '../api/refs.js';
import { useDatasets, useModels } from '../api/use-catalog.js';
import type { Control } from './field.js';
import { asChoices, Select } from './inputs.js';

interface PickerProps extends Control {
  value: string;
  required?: boolean;
  onChange: (ref: string) => void;
}

function RefPicker({ entries = [], ...select }: PickerProps & { entries?: Versioned[] }): ReactNode {
  const names = newestOfEachName(entries).map(({ name }) => name ?? '');
  const versions = entries.filter(({ name }) => name !== null).map(refOf);
  return <Select {...select} blank="Choose…" choices={asChoices([...names, ...versions])} />;
}

export function DatasetPicker(props: PickerProps): ReactNode {
  return <RefPicker {...props} entries={useDatasets().data} />;
}

export function ModelPicker(props: PickerProps): ReactNode {
  return <RefPicker {...props} entries={useModels().data} />;
}
