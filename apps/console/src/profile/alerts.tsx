import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Alert, chosenKey, type Dataset, type Step } from '#contract';
import { pathOf, refOf } from '../api/refs.js';
import { withoutNulls } from '../api/selection.js';
import { useJobRun } from '../jobs/use-job-run.js';
import { wordsOf } from '../text/words.js';
import { Button } from '../ui/button.js';
import { Card } from '../ui/layout.js';
import { useFirstFew } from '../ui/use-first-few.js';

function labelOf(code: Alert['code'], step: Step): string {
  if (code === 'SENTINEL_VALUES') return 'Make them missing';
  if (step.drop) return `Drop ${step.drop.columns.join(', ')}`;
  if (step.derive) return `Derive ${step.derive.name}`;
  if (step.cast) return `Cast to ${wordsOf(step.cast.type).toLowerCase()}`;
  const strategy = step.fillMissing?.strategy ?? 'CONSTANT';
  return strategy === 'CONSTANT' ? wordsOf(chosenKey(step)) : `Fill with ${strategy.toLowerCase()}`;
}

export function Alerts({ dataset, alerts }: { dataset: Dataset; alerts: Alert[] }): ReactNode {
  const [shown, more] = useFirstFew(alerts, 5);
  const run = useJobRun();
  const apply = (step: Step): void =>
    run.start({ transform: { dataset: refOf(dataset), steps: [step], saveAs: dataset.name ?? undefined } });
  const steps = alerts.flatMap(({ step }) => (step ? [withoutNulls(step)] : [])).slice(0, 50);
  const review = `${pathOf(dataset.id)}/steps?${new URLSearchParams({ steps: JSON.stringify(steps) })}`;
  return (
    <Card
      title="Alerts"
      note={steps.length > 0 && 'A fix makes a new version. This one stays.'}
      actions={steps.length > 0 && <Link href={review}>Preview the fixes</Link>}
    >
      {run.status}
      {alerts.length === 0 && <p className="muted">Nothing looks wrong.</p>}
      <ul className="alerts">
        {shown.map(({ code, message, step }, index) => (
          <li key={index}>
            <span className="grow">{message}</span>
            {step && (
              <Button
                needs="WRITE"
                disabled={run.isBusy}
                title={JSON.stringify(withoutNulls(step))}
                onClick={() => apply(withoutNulls(step))}
              >
                <span className="clipped">{labelOf(code, withoutNulls(step))}</span>
              </Button>
            )}
          </li>
        ))}
      </ul>
      {more}
    </Card>
  );
}
