import type { ReactNode } from 'react';
import type { Explanation, Model, Predictions, Row } from '#contract';
import { BarList } from '../charts/bar-list.js';
import { cellText, roundedCellText } from '../text/cells.js';
import { formatNumber, formatShare, formatSigned } from '../text/numbers.js';
import { Card, Facts } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';

function Why({
  explanation: { base, contributions, label, scale },
  row,
}: {
  explanation: Explanation;
  row: Row;
}): ReactNode {
  const measure =
    scale === 'VALUE'
      ? 'the prediction'
      : `the ${scale === 'LOG_ODDS' ? 'log odds' : 'probability'} of “${cellText(label)}”`;
  const bars = contributions
    .map(({ feature, value }) => ({
      label: Object.hasOwn(row, feature) ? `${feature} = ${cellText(row[feature])}` : feature,
      value: value ?? 0,
      text: formatSigned(value),
    }))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const added = bars.reduce((sum, { value }) => sum + value, 0);
  return (
    <Card title="Why" note={`How each value raises or lowers ${measure}.`}>
      <BarList label="Contributions" bars={bars} />
      <Facts
        facts={[
          ['Starting point', formatNumber(base)],
          ['These values add', formatSigned(added, 4)],
          ['Outcome', formatNumber(base + added)],
        ]}
      />
    </Card>
  );
}

export function PredictionCards({
  model,
  row,
  predictions: { predictions, warnings },
}: {
  model: Model;
  row: Row;
  predictions: Predictions;
}): ReactNode {
  const [{ prediction, probabilities, outputs, explanation }] = predictions;
  const bars = probabilities?.map(({ label, probability }) => ({
    label: cellText(label),
    value: probability,
    text: formatShare(probability),
  }));
  return (
    <>
      <Card title={model.target === null ? 'Output' : `Predicted ${model.target}`}>
        <output className="headline">{bars ? cellText(prediction) : roundedCellText(prediction)}</output>
        {bars && <BarList label="Probabilities" bars={bars.sort((a, b) => b.value - a.value)} full={1} />}
        {outputs.length > 0 && (
          <Facts facts={outputs.map(({ name, value }) => [name, formatNumber(value)])} />
        )}
        <Warnings warnings={warnings} />
      </Card>
      {explanation && <Why explanation={explanation} row={row} />}
    </>
  );
}
