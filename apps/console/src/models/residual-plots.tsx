import { dot, line } from '@observablehq/plot';
import type { ReactNode } from 'react';
import type { ResidualPoint, Residuals } from '#contract';
import { numberAxis } from '../charts/axes.js';
import { Chart, MAIN_COLOR } from '../charts/chart.js';
import { countOf, formatCount, formatNumber } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { Card } from '../ui/layout.js';

function AgainstPredicted({
  label,
  points,
  y,
}: {
  label: string;
  points: ResidualPoint[];
  y: 'residual' | 'actual';
}): ReactNode {
  const predictions = points.map(({ predicted }) => predicted);
  const perfect = [Math.min(...predictions), Math.max(...predictions)].map((end) => [
    end,
    y === 'actual' ? end : 0,
  ]);
  const title = ({ actual, predicted }: ResidualPoint): string =>
    `Actual ${formatNumber(actual)}\nPredicted ${formatNumber(predicted)}`;
  return (
    <Chart
      label={label}
      options={() => ({
        height: 280,
        marginLeft: 52,
        marginTop: 26,
        marginBottom: 38,
        inset: 6,
        grid: true,
        x: numberAxis('Predicted'),
        y: numberAxis(wordsOf(y)),
        marks: [
          line(perfect, { strokeDasharray: '4 4', strokeWidth: 1 }),
          dot(points, { x: 'predicted', y, r: 2.6, fill: MAIN_COLOR, fillOpacity: 0.6, title, tip: true }),
        ],
      })}
    />
  );
}

export function ResidualPlots({
  residuals: { sample, q1, q3 },
  rowCount,
}: {
  residuals: Residuals;
  rowCount: number;
}): ReactNode {
  return (
    <>
      <Card
        title="Residuals"
        note={`Actual minus predicted. Half lie between ${formatNumber(q1)} and ${formatNumber(q3)}.`}
      >
        <AgainstPredicted label="Residuals" points={sample} y="residual" />
      </Card>
      <Card
        title="Actual against predicted"
        note={`${formatCount(sample.length)} of ${countOf(rowCount, 'row')}. A perfect model has them all on the line.`}
      >
        <AgainstPredicted label="Actual against predicted" points={sample} y="actual" />
      </Card>
    </>
  );
}
