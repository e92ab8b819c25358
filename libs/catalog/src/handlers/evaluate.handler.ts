import { type EvaluateResult, type EvaluateSpec, type Model, Validation } from '#contract';
import { namesOf } from '#manifest';
import { checkEvaluateSpec } from '#ml';
import type { JobContext, JobHandler } from './job-handler.js';
import { type Scorer, tableToScore } from './table-to-score.js';

export const evaluateHandler: JobHandler<'evaluate'> = {
  key: 'evaluate',

  check(spec, { inputs }) {
    const models = spec.models.map((ref) => inputs.model(ref));
    checkEvaluateSpec(spec, models, inputs.dataset(spec.dataset));
  },

  async run(spec, context) {
    const models = spec.models.map((ref) => context.inputs.model(ref));
    return { result: await evaluateModels(spec, models, context), isDeterministic: true };
  },
};

/** A model that was trained on other data is scored on the rows that `candidate` held out, if there is one. */
export async function evaluateModels(
  spec: EvaluateSpec,
  models: readonly Model[],
  context: JobContext,
  candidate?: Model,
): Promise<EvaluateResult> {
  const fetched = [];
  const scorers: Scorer[] = [];
  for (const model of models) {
    const wasTrainedOnIt = model.datasetId === context.inputs.dataset(spec.dataset).id;
    const validation = (wasTrainedOnIt ? model : (candidate ?? model)).validation ?? Validation.parse({});
    const path = await context.modelPath(model);
    fetched.push({ id: model.id, path, wasTrainedOnIt, validation });
    const hasTextClasses = model.labels?.some((label) => typeof label === 'string');
    scorers.push({ model, path, target: hasTextClasses ? (spec.target ?? model.target ?? '') : undefined });
  }
  const used = models.flatMap(({ inputs, target }) => [...namesOf(inputs), spec.target ?? '', target ?? '']);
  const { table, warnings } = await tableToScore(spec.dataset, scorers, { columns: used }, context);
  const result = await context.compute('evaluate', { spec, table, models: fetched });
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
