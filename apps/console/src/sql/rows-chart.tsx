import { binX, dot, line, type Markish, rectY } from '@observablehq/plot';
import type { ReactNode } from 'react';
import type { Column, Row } from '#contract';
import { axisOf, integerAxis } from '../charts/axes.js';
import { BarList } from '../charts/bar-list.js';
import { Chart, Legend, MAIN_COLOR, QUIET_COLOR, SERIES_COLORS } from '../charts/chart.js';
import { cellText, positionOf, roundedCellText, shortCellText } from '../text/cells.js';
import { countOf } from '../text/numbers.js';

export const CHART_KINDS = ['bars', 'line', 'scatter', 'histogram'] as const;
export type ChartKind = (typeof CHART_KINDS)[number];

interface RowsChartProps {
  kind: ChartKind;
  rows: Row[];
  x: Column;
  y: Column;
  color: Column | undefined;
}

export function RowsChart({ kind, rows, x, y, color }: RowsChartProps): ReactNode {
  const label = kind === 'histogram' ? `Histogram of ${x.name}` : `${y.name} by ${x.name}`;
  if (kind === 'bars') {
    const bars = rows.map((row) => ({
      label: (color ? [x, color] : [x]).map(({ name }) => shortCellText(row[name])).join(' · '),
      value: positionOf(row[y.name], y.type) || 0,
      text: roundedCellText(row[y.name]),
    }));
    return <BarList label={label} bars={bars} />;
  }
  const groupOf = (row: Row): string => (color ? cellText(row[color.name]) : '');
  const groups = [...new Set(rows.map(groupOf))];
  const colors = new Map(
    groups.slice(0, SERIES_COLORS.length).map((group, at) => [group, SERIES_COLORS[at]]),
  );
  const points = rows
    .map((row) => ({
      x: positionOf(row[x.name], x.type),
      y: kind === 'histogram' ? 0 : positionOf(row[y.name], y.type),
      group: groupOf(row),
      color: colors.get(groupOf(row)) ?? QUIET_COLOR,
      tip: [x, y, color]
        .flatMap((column) => (column ? `${column.name}: ${shortCellText(row[column.name])}` : []))
        .join('\n'),
    }))
    .filter((point) => Number.isFinite(point.x) && Number.isFinite(point.y))
    .sort((a, b) => a.x - b.x);
  const channels = { x: 'x', y: 'y', title: 'tip', tip: true };
  const markOf = (): Markish => {
    if (kind === 'line')
      return line(points, { ...channels, z: 'group', stroke: 'color', marker: points.length < 60 });
    if (kind === 'scatter') return dot(points, { ...channels, fill: 'color', r: 2.6, fillOpacity: 0.65 });
    return rectY(points, { ...binX({ y: 'count' }, { x: 'x' }), fill: MAIN_COLOR, tip: true });
  };
  return (
    <>
      <Chart
        label={label}
        options={() => ({
          height: 320,
          marginLeft: 52,
          marginTop: 26,
          marginBottom: 42,
          x: axisOf(x.type, x.name),
          y: { ...(kind === 'histogram' ? integerAxis('Rows') : axisOf(y.type, y.name)), grid: true },
          color: { type: 'identity' },
          marks: [markOf()],
        })}
      />
      {color && (
        <Legend
          entries={groups.length > colors.size ? [...colors, ['All others', QUIET_COLOR]] : [...colors]}
        />
      )}
      {points.length < rows.length && (
        <p className="muted small">
          Left out for lack of a finite value: {countOf(rows.length - points.length, 'row')}.
        </p>
      )}
    </>
  );
}
