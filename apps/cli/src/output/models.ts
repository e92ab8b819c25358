import type { Model, Predictions, ResultOf } from '#client';
import { formatFields, formatTable } from './table.js';
import { cellText, paragraphs, printable, refOf, rounded, warningLines } from './text.js';

type Metrics = Model['metrics']['train'];

const FIGURES = [
  'rowCount',
  'rmse',
  'mae',
  'r2',
  'accuracy',
  'precision',
  'recall',
  'f1',
  'logLoss',
  'areaUnderRoc',
  'areaUnderPr',
  'meanSquaredDistance',
  'outlierShare',
] as const;
const SHOWN_FEATURES = 15;

export function describeModel(model: Model): string {
  const { algorithm, target, metrics, leaderboard, coefficients, intercepts, importances } = model;
  const terms = [
    ...intercepts.map((intercept) => ({ ...intercept, feature: '(intercept)' })),
    ...coefficients,
  ];
  const byClass = terms.some(({ label }) => label !== null) ? (['label'] as const) : [];
  const strongest = importances?.features
    .slice(0, SHOWN_FEATURES)
    .map(({ feature, mean }) => [feature, rounded(mean)]);
  return paragraphs(
    `${refOf(model)}: ${algorithm}${target === null ? '' : ` for ${printable(target)}`}`,
    formatMetrics([
      ['train', metrics.train],
      ['test', metrics.test],
      ['folds', metrics.crossValidation],
    ]),
    formatFields(leaderboard, ['status', 'algorithm', 'metric', 'score'], rounded),
    formatFields(terms, [...byClass, 'feature', 'estimate', 'stdError', 'pValue'], rounded),
    formatTable(['feature', 'importance'], strongest ?? []),
    warningLines(model.warnings),
  );
}

export function describePredictions({ predictions, warnings }: Predictions): string {
  const [first] = predictions;
  const header = [
    'prediction',
    ...(first.probabilities ?? []).map(({ label }) => `P(${cellText(label)})`),
    ...first.outputs.map(({ name }) => name),
  ];
  const rows = predictions.map(({ prediction, probabilities, outputs }) => [
    prediction,
    ...(probabilities ?? []).map(({ probability }) => rounded(probability)),
    ...outputs.map(({ value }) => rounded(value)),
  ]);
  const explanations = predictions.map(({ explanation }) => {
    if (!explanation) return '';
    const shares = explanation.contributions.map(({ feature, value }) => [feature, rounded(value)]);
    return formatTable(
      ['feature', `contribution (${explanation.scale})`],
      [['(base)', rounded(explanation.base)], ...shares],
    );
  });
  return paragraphs(formatTable(header, rows), ...explanations, warningLines(warnings));
}

export function describeEvaluation({ models, warnings }: ResultOf<'evaluate'>): string {
  return paragraphs(
    formatMetrics(models.map(({ modelId, metrics }) => [modelId, metrics])),
    formatFields(
      models.flatMap(({ modelId, differences }) =>
        differences.map((difference) => ({ ...difference, modelId })),
      ),
      ['modelId', 'metric', 'difference', 'lower', 'upper', 'verdict'],
      rounded,
    ),
    warningLines(warnings),
  );
}

export function describePromotion({ promoted, servedModelId, evaluation }: ResultOf<'promote'>): string {
  return paragraphs(
    `${promoted ? 'Promoted' : 'Not promoted'}: the name means ${servedModelId}`,
    evaluation && describeEvaluation(evaluation),
  );
}

function formatMetrics(all: readonly [string, Metrics | null][]): string {
  const sets = all.filter((set): set is [string, Metrics] => set[1] !== null);
  const figures = FIGURES.filter((figure) => sets.some(([, metrics]) => metrics[figure] !== null));
  return formatTable(
    ['metric', ...sets.map(([name]) => name)],
    figures.map((figure) => [figure, ...sets.map(([, metrics]) => rounded(metrics[figure]))]),
  );
}
