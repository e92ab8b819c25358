import { dot, ruleX, ruleY } from '@observablehq/plot';
import type { ReactNode } from 'react';
import type { OutliersResult, Row } from '#contract';
import { getRows, previewSteps } from '../api/operations/datasets.js';
import { useData } from '../api/use-data.js';
import { numberAxis } from '../charts/axes.js';
import { Chart, Legend, MAIN_COLOR, SECOND_COLOR } from '../charts/chart.js';
import { asChoices, Select } from '../forms/inputs.js';
import { setParams, useParam } from '../shell/url-state.js';
import { positionOf } from '../text/cells.js';
import { formatCount, formatNumber } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';

export const HIGHEST_SCORE_FIRST = {
  filter: 'is_outlier',
  sort: [{ column: 'outlier_score', descending: true }],
};

const MAX_POINTS = 2000;
const BOUND_STYLE = { strokeDasharray: '4 4', strokeOpacity: 0.7 };

/** The columns that flag the most rows come first. The score is the second axis if only one column was used. */
function axesOf({ usedColumns, bounds }: OutliersResult): string[] {
  const counts = new Map(
    bounds.map(({ column, aboveCount, belowCount }) => [column, aboveCount + belowCount]),
  );
  const ranked = usedColumns.toSorted((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
  return [...new Set([...ranked, 'outlier_score'])];
}

export function OutlierPlot({ id, result }: { id: string; result: OutliersResult }): ReactNode {
  const axes = axesOf(result);
  const [x, y] = [useParam('x'), useParam('y')].map((name, at) =>
    axes.includes(name) ? name : (axes[at] ?? axes[0]),
  );
  const columns = [...new Set([x, y])];
  const flagged = useData(getRows({ ref: id, limit: MAX_POINTS, columns, ...HIGHEST_SCORE_FIRST }), {
    isFixed: true,
  });
  const steps = [
    { filter: { where: 'NOT is_outlier' } },
    { sample: { count: MAX_POINTS } },
    { select: { columns } },
  ];
  const unflagged = useData(previewSteps({ ref: id, steps, limit: MAX_POINTS }), { isFixed: true });

  const pointsOf = (rows: Row[]): number[][] =>
    rows
      .map((row) => [positionOf(row[x], 'FLOAT'), positionOf(row[y], 'FLOAT')])
      .filter((point) => point.every(Number.isFinite));
  const boundsOf = (name: string, points: number[][], at: number): number[] =>
    result.bounds
      .filter(({ column }) => column === name)
      .flatMap(({ lower, upper }) => [lower ?? NaN, upper ?? NaN])
      .filter(
        (bound) => points.some((point) => point[at] <= bound) && points.some((point) => point[at] >= bound),
      );
  const picker = (axis: 'x' | 'y', value: string): ReactNode => (
    <label className="row muted">
      {axis}{' '}
      <Select
        aria-label={`${axis} axis`}
        value={value}
        choices={asChoices(axes)}
        onChange={(name) => setParams({ [axis]: name })}
      />
    </label>
  );
  return (
    <Card
      title="Outliers among the rows"
      actions={
        <>
          {picker('x', x)}
          {picker('y', y)}
        </>
      }
    >
      <Loaded from={flagged}>
        {({
          dataset: {
            rows: { rows: outlierRows },
          },
        }) => (
          <Loaded from={unflagged}>
            {({ dataset: { preview } }) => {
              const [outliers, others] = [pointsOf(outlierRows), pointsOf(preview.rows)];
              const all = [...outliers, ...others];
              return (
                <>
                  <Chart
                    label={`Outliers by ${x} and ${y}`}
                    options={() => ({
                      height: 380,
                      marginLeft: 48,
                      marginTop: 26,
                      marginBottom: 38,
                      inset: 8,
                      grid: true,
                      x: numberAxis(x),
                      y: numberAxis(y),
                      marks: [
                        ruleX(boundsOf(x, all, 0), BOUND_STYLE),
                        ruleY(boundsOf(y, all, 1), BOUND_STYLE),
                        dot(others, { r: 2.2, fill: MAIN_COLOR, fillOpacity: 0.4 }),
                        dot(outliers, {
                          r: 3.2,
                          stroke: SECOND_COLOR,
                          strokeWidth: 1.3,
                          tip: true,
                          title: ([atX, atY]: number[]) =>
                            `${x}: ${formatNumber(atX, 6)}\n${y}: ${formatNumber(atY, 6)}`,
                        }),
                      ],
                    })}
                  />
                  <Legend
                    entries={[
                      [
                        `Outliers: ${formatCount(outliers.length)} of ${formatCount(result.outlierCount)} drawn`,
                        SECOND_COLOR,
                      ],
                      [
                        `Other rows: ${formatCount(others.length)} of ${formatCount(result.rowCount - result.outlierCount)} drawn`,
                        MAIN_COLOR,
                      ],
                    ]}
                  />
                  <p className="muted small">
                    {result.bounds.length > 0 && 'Dashed lines are the bounds. '}
                    {result.usedColumns.length > 2 && 'A row may be unusual in a column that is not drawn. '}
                    {all.length < result.rowCount &&
                      `The plot shows rows that have both values: up to ${formatCount(MAX_POINTS)} with the highest scores, and as many others at random.`}
                  </p>
                </>
              );
            }}
          </Loaded>
        )}
      </Loaded>
    </Card>
  );
}
