import { appliesTo, AssayError, ChoiceMetric, isLowerBetter, type Task, type TrainSpec } from '#contract';

/** A metric's value, with its sign set so that higher is better. */
export const scoreOf = (value: number, metric: ChoiceMetric): number =>
  isLowerBetter(metric) ? -value : value;

export function metricFor(spec: TrainSpec, labels: readonly unknown[] | null): ChoiceMetric {
  const byDefault = !labels ? 'RMSE' : labels.length === 2 ? 'AREA_UNDER_ROC' : 'LOG_LOSS';
  return spec.search?.metric ?? spec.metric ?? byDefault;
}

export function checkMetric({ metric, search }: TrainSpec, task: Task): void {
  if (metric && search?.metric && metric !== search.metric) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `search.metric is ${search.metric} but metric is ${metric}. Omit one.`,
    );
  }
  const requested = search?.metric ?? metric;
  if (!requested || appliesTo(requested, task)) return;
  const allowed = ChoiceMetric.options.filter((other) => appliesTo(other, task));
  const fix = allowed.length > 0 ? `Use one of ${allowed.join(', ')}, or set task.` : 'Omit it.';
  throw new AssayError('INVALID_PARAMETER', `metric: ${requested} does not apply to ${task}. ${fix}`);
}
