import { appliesTo, ChoiceMetric, isLowerBetter, metricValue, Task } from '#contract';
import { seededRandom, times, trainLinear } from './support/tables.js';

const random = seededRandom(2);
const signal = times(300, random);
const noise = times(300, random);
const amount = signal.map((value) => value + random() / 5);
const TARGETS = { REGRESSION: amount, CLASSIFICATION: amount.map((value) => value > 0.8) };

describe.each(Object.entries(TARGETS))('the metrics of %s', (task, y) => {
  const metricsOf = async (x) => (await trainLinear({ x, y })).report.metrics.train;
  const applicable = ChoiceMetric.options.filter((metric) => appliesTo(metric, task));

  it('are those that a model of the task reports', async () => {
    const metrics = await metricsOf(signal);
    expect(ChoiceMetric.options.filter((metric) => metricValue(metrics, metric) !== null)).toEqual(
      applicable,
    );
  });

  it('move in their declared direction from a useless feature to a useful one', async () => {
    const [good, bad] = [await metricsOf(signal), await metricsOf(noise)];
    const fall = (metric) => metricValue(good, metric) < metricValue(bad, metric);
    expect(applicable.filter(fall)).toEqual(applicable.filter(isLowerBetter));
  });
});

it('has no metric for a task without a target', () => {
  const hasMetric = (task) => ChoiceMetric.options.some((metric) => appliesTo(metric, task));
  expect(Task.options.filter(hasMetric)).toEqual(Object.keys(TARGETS));
});
