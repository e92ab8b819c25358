import { barX, dot, ruleY, tickX } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { type ColumnProfile, isNumeric } from '#contract';
import { axisOf } from '../charts/axes.js';
import { Chart, MAIN_COLOR } from '../charts/chart.js';
import { countOf, formatNumber } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { useFirstFew } from '../ui/use-first-few.js';

function BoxPlot({
  column: { name, type, quantiles, min, max, iqrOutliers },
}: {
  column: ColumnProfile;
}): ReactNode {
  const [low, q1, median, q3, high] = [0.05, 0.25, 0.5, 0.75, 0.95].map((wanted) =>
    Number(quantiles.find(({ probability }) => probability === wanted)?.value),
  );
  const summary = `median ${formatNumber(median)}, quartiles ${formatNumber(q1)} and ${formatNumber(q3)}`;
  const outliers = iqrOutliers ? iqrOutliers.above + iqrOutliers.below : 0;
  return (
    <li title={summary}>
      <div>
        <p className="clipped">{name}</p>
        {outliers > 0 && <p className="muted small">{countOf(outliers, 'outlier')}</p>}
      </div>
      <Chart
        label={`Box plot of ${name}: ${summary}`}
        options={() => ({
          height: 48,
          marginTop: 4,
          marginBottom: 22,
          x: { ...axisOf(type, null), ticks: 5, tickSize: 3 },
          marks: [
            ruleY([0], { y: null, x1: low, x2: high, stroke: MAIN_COLOR }),
            barX([0], {
              x1: q1,
              x2: q3,
              fill: 'var(--accent-soft)',
              stroke: MAIN_COLOR,
              insetTop: 3,
              insetBottom: 3,
            }),
            tickX([median], { stroke: MAIN_COLOR, strokeWidth: 3, inset: 3 }),
            dot([Number(min), Number(max)], { x: (value: number) => value, r: 2.5, fill: MAIN_COLOR }),
          ],
        })}
      />
    </li>
  );
}

export function BoxPlots({ columns }: { columns: ColumnProfile[] }): ReactNode {
  const [shown, more] = useFirstFew(
    columns.filter(({ type, quantiles }) => isNumeric(type) && quantiles.length > 0),
    9,
  );
  if (shown.length === 0) return null;
  return (
    <Card
      title="Box plots"
      note="Boxes span the quartiles, and whiskers 5% to 95%. Dots are the extremes. Outliers lie over 1.5 box lengths outside."
    >
      <ul className="box-plots">
        {shown.map((column) => (
          <BoxPlot key={column.name} column={column} />
        ))}
      </ul>
      {more}
    </Card>
  );
}
