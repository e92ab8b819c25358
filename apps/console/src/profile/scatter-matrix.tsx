import { dot } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { z } from 'zod';
import type { ProfileSample, Row } from '#contract';
import { numberAxis } from '../charts/axes.js';
import { Chart, MAIN_COLOR } from '../charts/chart.js';
import { ColumnsPicker } from '../forms/columns-picker.js';
import { setParams, useJsonParam } from '../shell/url-state.js';
import { positionOf } from '../text/cells.js';
import { countOf, formatCount } from '../text/numbers.js';
import { Card } from '../ui/layout.js';

const Names = z.array(z.string());
const MAX_COLUMNS = 6;

/** The columns with the most distinct values, but not those that only number the rows. */
function mostVariedColumns({ columns, rows }: ProfileSample): string[] {
  const variety = (name: string): number => {
    const values = rows.map((row) => Number(row[name]));
    return values.every((value, at) => at === 0 || value > values[at - 1]) ? 0 : new Set(values).size;
  };
  return columns
    .map((name) => ({ name, variety: variety(name) }))
    .sort((a, b) => b.variety - a.variety)
    .slice(0, 4)
    .map(({ name }) => name);
}

function Panel({ rows, x, y }: { rows: Row[]; x: string; y: string }): ReactNode {
  const points = rows.map((row) => [positionOf(row[x], 'FLOAT'), positionOf(row[y], 'FLOAT')]);
  const axis = { ...numberAxis(null), ticks: 3, tickSize: 0, grid: true };
  return (
    <Chart
      label={`Scatter plot of ${y} against ${x}`}
      options={(width) => ({
        height: Math.min(width, 170),
        margin: 6,
        marginLeft: 36,
        marginBottom: 18,
        inset: 4,
        x: axis,
        y: axis,
        marks: [dot(points, { r: 1.8, fill: MAIN_COLOR, fillOpacity: 0.45 })],
      })}
    />
  );
}

export function ScatterMatrix({ sample, rowCount }: { sample: ProfileSample; rowCount: number }): ReactNode {
  const chosen =
    useJsonParam('scatter', Names)?.filter((name) => sample.columns.includes(name)) ??
    mostVariedColumns(sample);
  if (sample.columns.length < 2 || sample.rows.length === 0) return null;
  const names = chosen.slice(0, MAX_COLUMNS);
  const rows =
    sample.rows.length < rowCount
      ? `A random ${formatCount(sample.rows.length)} of ${countOf(rowCount, 'row')}`
      : 'All rows';
  return (
    <Card
      title="Scatter matrix"
      note={`${rows}, in up to ${MAX_COLUMNS} columns.`}
      actions={
        <ColumnsPicker
          names={sample.columns}
          chosen={chosen}
          blank="Choose columns"
          onChange={(next) => setParams({ scatter: JSON.stringify(next) })}
        />
      }
    >
      {names.length < 2 ? (
        <p className="muted">Choose two columns or more.</p>
      ) : (
        <div
          className="scatter-matrix"
          style={{ gridTemplateColumns: `repeat(${names.length}, minmax(130px, 1fr))` }}
        >
          {names.flatMap((y, row) =>
            names.map((x, column) =>
              x === y ? (
                <strong key={`${row} ${column}`}>{x}</strong>
              ) : (
                <Panel key={`${row} ${column}`} rows={sample.rows} x={x} y={y} />
              ),
            ),
          )}
        </div>
      )}
    </Card>
  );
}
