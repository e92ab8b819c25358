import { cell, text } from '@observablehq/plot';
import type { ReactNode } from 'react';
import type { Correlations } from '#contract';
import { nameAxis, marginFor } from '../charts/axes.js';
import { Chart, Legend, MAIN_COLOR, SECOND_COLOR } from '../charts/chart.js';
import { asChoices, Select } from '../forms/inputs.js';
import { setParams, useParam } from '../shell/url-state.js';
import { formatNumber } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { Card } from '../ui/layout.js';

const MAX_COLUMNS = 24;
const MAX_LABEL_CHARS = 16;

interface Pair {
  x: number;
  y: number;
  r: number | null;
}

/** Two decimals. Only a perfect correlation is shown as 1. */
const shortText = (r: number): string =>
  Math.abs(r) > 0.99 && Math.abs(r) < 1 - 1e-12
    ? `${r < 0 ? '-' : ''}0.99`
    : r.toFixed(2).replace('-0.00', '0.00');

/** If there are too many columns, keeps those most correlated with another, in the table's order. */
function columnsToShow(matrix: (number | null)[][]): number[] {
  const strongest = matrix.map((row, own) =>
    Math.max(0, ...row.map((r, other) => (other === own ? 0 : Math.abs(r ?? 0)))),
  );
  return [...matrix.keys()]
    .sort((a, b) => strongest[b] - strongest[a])
    .slice(0, MAX_COLUMNS)
    .sort((a, b) => a - b);
}

export function CorrelationMap({ correlations }: { correlations: Correlations }): ReactNode {
  const method = useParam('correlation') === 'spearman' ? 'spearman' : 'pearson';
  const matrix = correlations[method];
  if (matrix.length < 2) return null;
  const kept = columnsToShow(matrix);
  const names = kept.map((index) => correlations.columns[index]);
  const pairs = kept.flatMap((row, y) => kept.map((column, x): Pair => ({ x, y, r: matrix[row][column] })));
  const margin = marginFor(names, MAX_LABEL_CHARS);
  return (
    <Card
      title="Correlations"
      note={
        kept.length < matrix.length
          ? `The ${kept.length} most correlated of ${matrix.length} columns.`
          : 'From −1 to 1. The deeper the colour, the stronger.'
      }
      actions={
        <Select
          aria-label="Coefficient"
          value={method}
          choices={asChoices(['pearson', 'spearman'], wordsOf)}
          onChange={(correlation) => setParams({ correlation })}
        />
      }
    >
      <Chart
        label="Correlation heat map"
        options={(width) => {
          const side = (width - margin) / names.length;
          return {
            height: Math.min(side, 46) * names.length + margin * 0.75,
            marginLeft: margin,
            marginBottom: margin * 0.75,
            marginTop: 0,
            padding: 0.05,
            x: { ...nameAxis(names, MAX_LABEL_CHARS), tickRotate: -45 },
            y: nameAxis(names, MAX_LABEL_CHARS),
            opacity: { type: 'identity' },
            marks: [
              cell(pairs, {
                x: 'x',
                y: 'y',
                rx: 3,
                fill: ({ r }: Pair) => ((r ?? 0) < 0 ? SECOND_COLOR : MAIN_COLOR),
                fillOpacity: ({ r }: Pair) => Math.abs(r ?? 0) * 0.65,
                title: ({ x, y, r }: Pair) =>
                  `${names[y]}\n${names[x]}\n${r === null ? 'No coefficient' : formatNumber(r, 3)}`,
                tip: true,
              }),
              side > 34
                ? text(pairs, {
                    x: 'x',
                    y: 'y',
                    fill: 'var(--text)',
                    text: ({ r }: Pair) => (r === null ? '–' : shortText(r)),
                  })
                : null,
            ],
          };
        }}
      />
      <Legend
        entries={[
          ['Rise together', MAIN_COLOR],
          ['One falls as the other rises', SECOND_COLOR],
        ]}
      />
    </Card>
  );
}
