import type { ReactNode } from 'react';
import type { Cell, Metrics } from '#contract';
import { MAIN_COLOR, SECOND_COLOR } from '../charts/chart.js';
import { cellText } from '../text/cells.js';
import { formatCount, formatShare } from '../text/numbers.js';
import { Card } from '../ui/layout.js';

interface MatrixProps {
  metrics: Metrics;
  labels: Cell[];
  title?: string;
}

export function ConfusionMatrix({
  metrics: { confusionMatrix, classes },
  labels,
  title = 'Confusion matrix',
}: MatrixProps): ReactNode {
  if (!confusionMatrix) return null;
  const tint = (row: number, column: number): string => {
    const share = confusionMatrix[row][column] / Math.max(1, classes?.[row].rowCount ?? 0);
    return `color-mix(in srgb, ${row === column ? MAIN_COLOR : SECOND_COLOR} ${share * 55}%, transparent)`;
  };
  return (
    <Card title={title} note="A row for each actual class, and a column for each predicted one.">
      <div className="table-frame data confusion" tabIndex={0} role="group" aria-label={`${title} table`}>
        <table aria-label={title}>
          <thead>
            <tr>
              <td />
              {labels.map((label, index) => (
                <th key={index} scope="col">
                  Predicted {cellText(label)}
                </th>
              ))}
              <th scope="col">Recall</th>
            </tr>
          </thead>
          <tbody>
            {confusionMatrix.map((counts, row) => (
              <tr key={row}>
                <th scope="row">Actual {cellText(labels[row])}</th>
                {counts.map((count, column) => (
                  <td key={column} className="count" style={{ background: tint(row, column) }}>
                    {formatCount(count)}
                  </td>
                ))}
                <td className="muted">{classes?.[row].rowCount ? formatShare(classes[row].recall) : '–'}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
