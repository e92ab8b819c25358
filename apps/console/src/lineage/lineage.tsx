import { type ReactNode, useState } from 'react';
import { getDatasetRelatives, getModelRelatives, type Relative } from '../api/operations/lineage.js';
import { titleOf, type Versioned } from '../api/refs.js';
import { useData } from '../api/use-data.js';
import { wordsOf } from '../text/words.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import { Icon } from '../ui/icon.js';
import { Card } from '../ui/layout.js';
import { ErrorNotice } from '../ui/states.js';
import { VersionLink } from '../ui/versioned.js';

type Direction = 'sources' | 'uses';

const LEVELS_AT_ONCE = 3;

const isModel = (id: string): boolean => id.startsWith('mdl_');

function useRelatives(ref: string): Record<Direction, Relative[]> & {
  files: string[];
  hasMore: boolean;
  isPending: boolean;
  error: Error | null;
} {
  const ofDataset = useData(isModel(ref) ? null : getDatasetRelatives({ ref }));
  const ofModel = useData(isModel(ref) ? getModelRelatives({ ref }) : null);
  const [dataset, model] = [ofDataset.data?.dataset, ofModel.data?.model];
  const lists = dataset ? [dataset.children, dataset.models] : model ? [model.predictions] : [];
  const { isPending, error } = isModel(ref) ? ofModel : ofDataset;
  return {
    sources: dataset ? [...dataset.parents, ...dataset.parentModels] : model?.dataset ? [model.dataset] : [],
    uses: lists.flatMap(({ nodes }) => nodes),
    files: dataset?.reading?.files.map(({ name }) => name ?? 'An upload') ?? [],
    hasMore: lists.some(({ pageInfo }) => pageInfo.hasNextPage),
    isPending,
    error,
  };
}

function Branches({
  id,
  direction,
  levels,
}: {
  id: string;
  direction: Direction;
  levels: number;
}): ReactNode {
  const relatives = useRelatives(id);
  const [isExpanded, setIsExpanded] = useState(false);
  const files = direction === 'sources' ? relatives.files : [];
  if (relatives.isPending) return <span className="spinner" />;
  if (relatives[direction].length + files.length === 0) return <ErrorNotice error={relatives.error} />;
  if (levels === 0 && !isExpanded)
    return (
      <Button
        look="quiet"
        icon="plus"
        aria-label={`Show further ${direction}`}
        onClick={() => setIsExpanded(true)}
      />
    );
  return (
    <ul className={direction} aria-label={wordsOf(direction)}>
      {files.map((name, index) => (
        <li key={index}>
          <div className="node">
            <Icon name="upload" />
            <div>
              {name}
              <small>File</small>
            </div>
          </div>
        </li>
      ))}
      {relatives[direction].map((relative) => (
        <li key={relative.id}>
          <div className="node">
            <Icon name={isModel(relative.id) ? 'model' : 'table'} />
            <div>
              <VersionLink to={relative} />
              <small>
                {relative.job ? `From ${wordsOf(relative.job.kind).toLowerCase()}` : 'Its job was deleted'}
              </small>
            </div>
          </div>
          <Branches id={relative.id} direction={direction} levels={(levels || LEVELS_AT_ONCE) - 1} />
        </li>
      ))}
      {direction === 'uses' && relatives.hasMore && (
        <li>
          <div className="node muted">Older ones are not shown</div>
        </li>
      )}
    </ul>
  );
}

/** A tree to each side of a dataset or a model. */
export function Lineage({ of }: { of: Versioned }): ReactNode {
  const call = (isModel(of.id) ? getModelRelatives : getDatasetRelatives)({ ref: of.id });
  return (
    <Card
      title="Lineage"
      note="What it came from is on the left, and what was made from it on the right."
      actions={<CallButton call={call} />}
    >
      <div className="lineage" tabIndex={0} role="group" aria-label="Lineage graph">
        <Branches id={of.id} direction="sources" levels={LEVELS_AT_ONCE} />
        <div className="node current">
          <Icon name={isModel(of.id) ? 'model' : 'table'} />
          <div>
            <strong>{titleOf(of)}</strong>
            <small>{of.version === null ? 'This one' : `Version ${of.version}`}</small>
          </div>
        </div>
        <Branches id={of.id} direction="uses" levels={LEVELS_AT_ONCE} />
      </div>
    </Card>
  );
}
