import type { ReactNode } from 'react';
import type { EvaluateResult, MetricDifference } from '#contract';
import { findByRef, refOf } from '../api/refs.js';
import { useModels } from '../api/use-catalog.js';
import { countOf, formatShare, formatSigned } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { Badge, Card } from '../ui/layout.js';
import { SimpleTable, type TableColumn } from '../ui/simple-table.js';
import { Warnings } from '../ui/states.js';
import { ConfusionMatrix } from './confusion-matrix.js';
import { Curves } from './curves.js';
import { type Figure, figuresOf, textOf } from './metrics.js';

function Difference({ of }: { of: MetricDifference | undefined }): ReactNode {
  if (!of) return null;
  // Accuracy is shown as a percentage, so its difference is in points.
  const [scale, unit] = of.metric === 'ACCURACY' ? [100, ' points'] : [1, ''];
  const [difference, lower, upper] = [of.difference, of.lower, of.upper].map((value) =>
    formatSigned(value && value * scale),
  );
  return (
    <span className="row">
      <Badge tone={of.verdict === 'BETTER' ? 'good' : of.verdict === 'WORSE' ? 'bad' : 'plain'}>
        {wordsOf(of.verdict)}
      </Badge>
      {difference}
      {unit}{' '}
      {of.lower !== null && (
        <span className="muted">
          ({lower} to {upper})
        </span>
      )}
    </span>
  );
}

export function Evaluation({ result }: { result: EvaluateResult }): ReactNode {
  const known = useModels().data ?? [];
  const series = result.models.map((model) => {
    const entry = findByRef(known, model.modelId);
    return { ...model, name: entry ? refOf(entry) : model.modelId };
  });
  const columns = series.flatMap(({ name, metrics, differences }, index): TableColumn<Figure>[] => [
    { title: name, isRight: true, cell: (figure) => textOf(figure, metrics) },
    ...(index > 0
      ? [
          {
            title: `${name} against ${series[0].name}`,
            cell: ({ label }: Figure) => (
              <Difference of={differences.find(({ metric }) => wordsOf(metric) === label)} />
            ),
          },
        ]
      : []),
  ]);
  return (
    <>
      <Warnings warnings={result.warnings} />
      <Card
        title={`On the same ${countOf(result.rowCount, 'row')}`}
        note={`A difference is clear when its ${formatShare(result.confidence)} interval, in brackets, leaves out 0.`}
      >
        <SimpleTable
          label="Comparison"
          items={figuresOf(...series.map(({ metrics }) => metrics))}
          columns={[
            { title: 'Metric', cell: ({ label, meaning }) => <span title={meaning}>{label}</span> },
            ...columns,
          ]}
        />
      </Card>
      <div className="pair">
        <Curves series={series} labels={result.labels} />
        {series.map(({ name, metrics }, index) => (
          <ConfusionMatrix
            key={index}
            title={`Confusion matrix of ${name}`}
            metrics={metrics}
            labels={result.labels ?? []}
          />
        ))}
      </div>
    </>
  );
}
