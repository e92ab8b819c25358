import type { ReactNode } from 'react';
import type { Importances, Model } from '#contract';
import { getModel } from '../api/operations/models.js';
import { refOf } from '../api/refs.js';
import { BarList } from '../charts/bar-list.js';
import { countOf, formatNumber } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { CallButton } from '../ui/call-button.js';
import { Card, type Fact, Facts } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';
import { ConfusionMatrix } from './confusion-matrix.js';
import { Curves } from './curves.js';
import { Leaderboard } from './leaderboard.js';
import { figuresOf, textOf } from './metrics.js';
import { Clusters, Coefficients, Components } from './model-insides.js';
import { ResidualPlots } from './residual-plots.js';

function ImportanceBars({
  importances: { metric, features, isHeldOut },
}: {
  importances: Importances;
}): ReactNode {
  const bars = features.map(({ feature, mean, stddev }) => ({
    label: feature,
    value: mean,
    text: `${formatNumber(mean, 3)} ± ${formatNumber(stddev, 2)}`,
  }));
  return (
    <Card
      title="Importances"
      note={`How much ${wordsOf(metric)} worsens on ${isHeldOut ? 'held-out' : 'training'} rows when a column is shuffled.`}
    >
      <BarList label="Importances" bars={bars} />
    </Card>
  );
}

export function ModelOverview({ model }: { model: Model }): ReactNode {
  const { test, train, crossValidation } = model.metrics;
  const metrics = test ?? train;
  const tiles = figuresOf(metrics).map((figure): Fact => {
    const beside = [
      test && `${textOf(figure, train)} in training`,
      crossValidation && `${textOf(figure, crossValidation)} over folds`,
    ];
    return [
      figure.label,
      textOf(figure, metrics),
      <>
        {figure.meaning}
        <br />
        {beside.filter(Boolean).join(', ')}
      </>,
    ];
  });
  const settings = Object.entries(model.params).map(([name, value]): Fact => [
    wordsOf(name),
    value?.toString(),
  ]);
  return (
    <>
      <div className="row spread">
        <h2>
          {test
            ? `On ${countOf(test.rowCount, 'held-out row')}`
            : `On its ${countOf(train.rowCount, 'training row')}: none were held out`}
        </h2>
        <CallButton call={getModel({ ref: refOf(model) })} />
      </div>
      <Facts look="tiles" facts={tiles} />
      <Warnings warnings={model.warnings} />
      <div className="pair">
        <Curves series={[{ name: refOf(model), metrics }]} labels={model.labels} />
        {metrics.residuals && <ResidualPlots residuals={metrics.residuals} rowCount={metrics.rowCount} />}
        <ConfusionMatrix metrics={metrics} labels={model.labels ?? []} />
        {model.importances && <ImportanceBars importances={model.importances} />}
      </div>
      <Leaderboard entries={model.leaderboard} />

      <Coefficients model={model} />
      <Clusters model={model} />
      <Components model={model} />
      <Card title="Settings">
        <Facts facts={[['Features', model.features.join(', ')]]} />
        <Facts facts={settings} />
      </Card>
    </>
  );
}
