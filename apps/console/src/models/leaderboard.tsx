import type { ReactNode } from 'react';
import type { LeaderboardEntry } from '#contract';
import { formatNumber } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { Badge, Card } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { useFirstFew } from '../ui/use-first-few.js';
import { directionOf } from './metrics.js';

/** The settings in which an entry differs from others of its algorithm. */
function differences({ algorithm, params }: LeaderboardEntry, all: LeaderboardEntry[]): string {
  const rivals = all
    .filter((other) => other.algorithm === algorithm)
    .map((other) => new Map(Object.entries(other.params ?? {})));
  return Object.entries(params ?? {})
    .filter(([name, value]) => rivals.some((rival) => rival.get(name) !== value))
    .map(
      ([name, value]) =>
        `${wordsOf(name)} ${typeof value === 'number' ? formatNumber(value) : String(value)}`,
    )
    .join(', ');
}

export function Leaderboard({ entries }: { entries: LeaderboardEntry[] }): ReactNode {
  const [shown, more] = useFirstFew(entries, 12);
  if (entries.length === 0) return null;
  const { metric } = entries[0];
  return (
    <Card
      title="Leaderboard"
      note={`The candidates, scored on parts of the training rows. ${directionOf(metric)}.`}
    >
      <SimpleTable
        label="Leaderboard"
        items={shown}
        columns={[
          {
            title: 'Algorithm',
            cell: ({ algorithm, status }) => (
              <>
                {algorithm ? wordsOf(algorithm) : 'Baseline'}{' '}
                {status === 'CHOSEN' && <Badge tone="good">Chosen</Badge>}
              </>
            ),
          },
          {
            title: 'Notes',
            cell: (entry) => (
              <span className="muted">
                {entry.reason ?? (entry.algorithm ? differences(entry, entries) : 'Ignores the features')}
              </span>
            ),
          },
          { title: wordsOf(metric), isRight: true, cell: ({ score }) => formatNumber(score) },
          { title: 'Std. dev.', isRight: true, cell: ({ scoreStddev }) => formatNumber(scoreStddev, 2) },
        ]}
      />
      {more}
    </Card>
  );
}
