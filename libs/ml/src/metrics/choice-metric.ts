import { AssayError, type ChoiceMetric, type Metrics, type Task, type TrainSpec } from '#contract';

type Figure = { [Key in keyof Metrics]: Metrics[Key] extends number | null ? Key : never }[keyof Metrics];

const METRICS: Record<ChoiceMetric, [figure: Figure, task: Task, isLoss: boolean]> = {
  RMSE: ['rmse', 'REGRESSION', true],
  MAE: ['mae', 'REGRESSION', true],
  R2: ['r2', 'REGRESSION', false],
  ACCURACY: ['accuracy', 'CLASSIFICATION', false],
  PRECISION: ['precision', 'CLASSIFICATION', false],
  RECALL: ['recall', 'CLASSIFICATION', false],
  F1: ['f1', 'CLASSIFICATION', false],
  LOG_LOSS: ['logLoss', 'CLASSIFICATION', true],
  AREA_UNDER_ROC: ['areaUnderRoc', 'CLASSIFICATION', false],
  AREA_UNDER_PR: ['areaUnderPr', 'CLASSIFICATION', false],
  AVERAGE_PRECISION: ['averagePrecision', 'CLASSIFICATION', false],
};

export const scoreOf = (metrics: Metrics, metric: ChoiceMetric): number | null => metrics[METRICS[metric][0]];

/** A score turned so that higher is better. */
export const meritOf = (score: number, metric: ChoiceMetric): number => (METRICS[metric][2] ? -score : score);

export function metricFor(spec: TrainSpec, labels: readonly unknown[] | null): ChoiceMetric {
  const usual = !labels ? 'RMSE' : labels.length === 2 ? 'AREA_UNDER_ROC' : 'LOG_LOSS';
  return spec.search?.metric ?? spec.metric ?? usual;
}

export function checkMetric({ metric, search }: TrainSpec, task: Task): void {
  if (metric && search?.metric && metric !== search.metric) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `search.metric is ${search.metric} but metric is ${metric}. Omit one.`,
    );
  }
  const asked = search?.metric ?? metric;
  if (!asked || METRICS[asked][1] === task) return;
  const allowed = Object.entries(METRICS).flatMap(([name, [, owner]]) => (owner === task ? [name] : []));
  const mend = allowed.length > 0 ? `Use one of ${allowed.join(', ')}, or set task.` : 'Omit it.';
  throw new AssayError('INVALID_PARAMETER', `metric: ${asked} does not apply to ${task}. ${mend}`);
}
