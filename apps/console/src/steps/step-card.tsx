import type { ReactNode } from 'react';
import { Step, type StepKey } from '#contract';
import { asDraft, type Draft, validationError } from '../forms/drafts.js';
import { SchemaFields } from '../forms/schema-fields.js';
import { wordsOf } from '../text/words.js';
import { Button } from '../ui/button.js';
import { Popover } from '../ui/popover.js';

const PURPOSES: Record<StepKey, string> = {
  filter: 'Keep the rows that meet a condition',
  derive: 'Compute a new column',
  select: 'Keep some columns',
  drop: 'Remove columns',
  rename: 'Give a column another name',
  cast: 'Change the type of columns',
  fillMissing: 'Replace missing values',
  dropMissing: 'Remove rows that lack values',
  dropDuplicates: 'Remove repeated rows',
  sort: 'Order the rows',
  aggregate: 'Count, sum or average by group',
  pivot: 'Turn values into columns',
  join: 'Add the columns of another dataset',
  union: 'Add the rows of another dataset',
  bucketize: 'Put numbers into ranges',
  decode: 'Replace codes with labels',
  indexStrings: 'Number the values of a text column',
  split: 'Cut text into a list',
  explode: 'Make a row of each element of a list',
  parseDuration: 'Turn ISO 8601 durations into seconds',
  outliers: 'Flag or remove unusual rows',
  sample: 'Keep random rows',
  limit: 'Keep the first rows',
};

export function AddStep({ onAdd }: { onAdd: (kind: string) => void }): ReactNode {
  return (
    <Popover label="Add a step" className="picker">
      {(close) => (
        <div className="options">
          {Object.entries(PURPOSES).map(([kind, purpose]) => (
            <button
              key={kind}
              type="button"
              className="option"
              onClick={() => {
                close();
                onAdd(kind);
              }}
            >
              <strong>{wordsOf(kind)}</strong> <span className="muted small">{purpose}</span>
            </button>
          ))}
        </div>
      )}
    </Popover>
  );
}

const summaryOf = (value: unknown): string =>
  typeof value === 'object' && value !== null
    ? Object.values(value).map(summaryOf).join(' · ')
    : String(value);

interface StepProps {
  draft: Draft;
  index: number;
  isOpen: boolean;
  onToggle: () => void;
  onChange: (draft: Draft) => void;
  onMoveUp: () => void;
  onRemove: () => void;
}

export function StepCard({
  draft,
  index,
  isOpen,
  onToggle,
  onChange,
  onMoveUp,
  onRemove,
}: StepProps): ReactNode {
  const kind = Object.keys(draft)[0] as StepKey;
  const problem = validationError(Step.shape[kind], draft[kind]);
  return (
    <div className="step stack" role="group" aria-label={`Step ${index + 1}`}>
      <div className="step-heading">
        <button type="button" className="option grow" aria-expanded={isOpen} onClick={onToggle}>
          <strong>
            {index + 1}. {wordsOf(kind)}
          </strong>
          <span className="muted small clipped">{(!isOpen && summaryOf(draft)) || PURPOSES[kind]}</span>
        </button>
        {index > 0 && <Button look="quiet" icon="up" aria-label="Move up" onClick={onMoveUp} />}
        <Button look="quiet" icon="close" aria-label="Remove" onClick={onRemove} />
      </div>
      {isOpen && (
        <SchemaFields
          schema={Step.shape[kind]}
          value={asDraft(draft[kind])}
          onChange={(fields) => onChange({ [kind]: fields })}
        />
      )}
      {problem && <p className="notice warning small">{problem}</p>}
    </div>
  );
}
