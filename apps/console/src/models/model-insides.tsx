import type { ReactNode } from 'react';
import type { Model } from '#contract';
import { BarList } from '../charts/bar-list.js';
import { cellText } from '../text/cells.js';
import { countOf, formatNumber, formatShare } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { useFirstFew } from '../ui/use-first-few.js';

export function Coefficients({
  model: { coefficients, intercepts, referenceCategories },
}: {
  model: Model;
}): ReactNode {
  const [shown, more] = useFirstFew(
    [...intercepts.map((intercept) => ({ ...intercept, feature: '(intercept)' })), ...coefficients],
    15,
  );
  if (coefficients.length === 0) return null;
  const references = referenceCategories.map(({ column, category }) => `${column}=${category}`).join(', ');
  return (
    <Card
      title="Coefficients"
      note={`The effect of one unit of each feature.${references && ` Categories are measured against ${references}.`}`}
    >
      <SimpleTable
        label="Coefficients"
        items={shown}
        columns={[
          {
            title: 'Feature',
            cell: ({ feature, label }) => (label === null ? feature : `${feature}, for ${cellText(label)}`),
          },
          { title: 'Estimate', isRight: true, cell: ({ estimate }) => formatNumber(estimate) },
          { title: 'Standard error', isRight: true, cell: ({ stdError }) => formatNumber(stdError) },
          {
            title: 'p-value',
            isRight: true,
            cell: ({ pValue }) => (pValue !== null && pValue < 0.0001 ? '<0.0001' : formatNumber(pValue, 2)),
          },
        ]}
      />
      {more}
    </Card>
  );
}

export function Clusters({ model: { clusters } }: { model: Model }): ReactNode {
  const [terms, more] = useFirstFew(clusters?.[0]?.center ?? [], 15);
  if (!clusters) return null;
  return (
    <Card title="Cluster centres" note="For a category, its share of the cluster’s rows.">
      <SimpleTable
        label="Cluster centres"
        items={terms}
        columns={[
          { title: 'Feature', cell: ({ feature }) => feature },
          ...clusters.map(({ cluster, rowCount, center }) => ({
            title: `Cluster ${cluster} (${countOf(rowCount, 'row')})`,
            isRight: true,
            cell: (_term: unknown, at: number) => formatNumber(center[at].value),
          })),
        ]}
      />
      {more}
    </Card>
  );
}

export function Components({ model: { components } }: { model: Model }): ReactNode {
  if (!components) return null;
  const bars = components.map(({ name, explainedVarianceRatio: value }) => ({
    label: name,
    value,
    text: formatShare(value),
  }));
  return (
    <Card title="Explained variance">
      <BarList label="Explained variance" bars={bars} full={1} />
    </Card>
  );
}
