import { line } from '@observablehq/plot';
import type { ReactNode } from 'react';
import type { Cell, Metrics } from '#contract';
import { numberAxis } from '../charts/axes.js';
import { Chart, Legend, QUIET_COLOR, SERIES_COLORS } from '../charts/chart.js';
import { cellText } from '../text/cells.js';
import { formatNumber } from '../text/numbers.js';
import { Card } from '../ui/layout.js';

export interface Series {
  name: string;
  metrics: Metrics;
}

interface Point {
  x: number;
  y: number;
  threshold: number | null;
}

interface CurveProps {
  title: string;
  note: string;
  axes: [x: string, y: string];
  lines: { name: string; area: number | null; points: Point[] }[];
  /** The heights at which guessing starts and ends. */
  chance: [number, number];
}

function Curve({ title, note, axes, lines, chance }: CurveProps): ReactNode {
  const tipOf = ({ x, y, threshold }: Point): string =>
    `${axes[0]} ${formatNumber(x, 3)}\n${axes[1]} ${formatNumber(y, 3)}\nThreshold ${formatNumber(threshold, 3)}`;
  const colorOf = (index: number): string => SERIES_COLORS[index % SERIES_COLORS.length];
  return (
    <Card title={title} note={note}>
      <Chart
        label={title}
        options={() => ({
          height: 280,
          marginTop: 26,
          marginBottom: 38,
          grid: true,
          x: { ...numberAxis(axes[0]), domain: [0, 1], ticks: 5 },
          y: { ...numberAxis(axes[1]), domain: [0, 1], ticks: 5 },
          marks: [
            line(
              [
                [0, chance[0]],
                [1, chance[1]],
              ],
              { stroke: QUIET_COLOR, strokeDasharray: '4 4' },
            ),
            ...lines.map(({ points }, index) =>
              line(points, {
                x: 'x',
                y: 'y',
                z: null,
                stroke: colorOf(index),
                strokeWidth: 2,
                title: tipOf,
                tip: true,
              }),
            ),
          ],
        })}
      />
      <Legend
        entries={[
          ...lines.map(({ name, area }, index): [string, string] => [
            `${name}: area ${formatNumber(area)}`,
            colorOf(index),
          ]),
          ['Guessing', QUIET_COLOR],
        ]}
      />
    </Card>
  );
}

/** The ROC and precision-recall curves of models with two classes. */
export function Curves({ series, labels }: { series: Series[]; labels: Cell[] | null }): ReactNode {
  const { rocCurve, classes, rowCount } = series[0].metrics;
  if (!rocCurve) return null;
  const note = `For finding the class “${cellText(labels?.at(-1) ?? null)}”.`;
  const share = (classes?.at(-1)?.rowCount ?? 0) / rowCount;
  return (
    <>
      <Curve
        title="ROC curve"
        note={note}
        axes={['False positive rate', 'True positive rate']}
        chance={[0, 1]}
        lines={series.map(({ name, metrics }) => ({
          name,
          area: metrics.areaUnderRoc,
          points: (metrics.rocCurve ?? []).map((point) => ({
            ...point,
            x: point.falsePositiveRate,
            y: point.truePositiveRate,
          })),
        }))}
      />
      <Curve
        title="Precision–recall curve"
        note={note}
        axes={['Recall', 'Precision']}
        chance={[share, share]}
        lines={series.map(({ name, metrics }) => ({
          name,
          area: metrics.areaUnderPr,
          points: (metrics.prCurve ?? []).map((point) => ({ ...point, x: point.recall, y: point.precision })),
        }))}
      />
    </>
  );
}
