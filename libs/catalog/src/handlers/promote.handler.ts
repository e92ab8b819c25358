import {
  appliesTo,
  AssayError,
  type EvaluateResult,
  EvaluateSpec,
  isLowerBetter,
  type Model,
  type PromoteResult,
  type PromoteSpec,
  Validation,
} from '#contract';
import { checkEvaluateSpec } from '#ml';
import type { JobContext, JobHandler } from './job-handler.js';

export const promoteHandler: JobHandler<'promote'> = {
  key: 'promote',

  check(spec, { inputs }) {
    const model = inputs.model(spec.model);
    if (model.name === null)
      throw new AssayError(
        'INVALID_REQUEST',
        'This model has no name, and so no versions. Train it with one.',
      );
    if (spec.metric && !appliesTo(spec.metric, model.task)) {
      throw new AssayError(
        'INVALID_PARAMETER',
        `metric: ${spec.metric} does not apply to ${model.task}. Leave it out, or choose another.`,
      );
    }
    const comparison = comparisonOf(spec, model, [spec.model]);
    checkEvaluateSpec(comparison, [model], inputs.dataset(comparison.dataset));
  },

  async run(spec, context) {
    const candidate = context.inputs.model(spec.model);
    const metric = spec.metric ?? (candidate.task === 'REGRESSION' ? 'RMSE' : 'LOG_LOSS');
    const current = await context.versionToBeat(candidate);
    let result: PromoteResult = { promoted: true, servedModelId: candidate.id, metric, evaluation: null };
    if (current) {
      const evaluation = await compare(spec, current, candidate, context);
      const difference =
        evaluation.models[1].differences.find((one) => one.metric === metric)?.difference ?? 0;
      const promoted = isLowerBetter(metric) ? difference < 0 : difference > 0;
      result = { promoted, servedModelId: promoted ? candidate.id : current.id, metric, evaluation };
    }
    // The winner is promoted either way, or else the name would come to mean the newer loser.
    return { result, promotion: { winnerId: result.servedModelId, candidate, comparedWithId: current?.id } };
  },
};

const comparisonOf = ({ dataset }: PromoteSpec, candidate: Model, models: string[]): EvaluateSpec =>
  EvaluateSpec.parse({ models, dataset: dataset ?? candidate.datasetId, rows: dataset ? 'ALL' : 'HELD_OUT' });

async function compare(
  promote: PromoteSpec,
  current: Model,
  candidate: Model,
  context: JobContext,
): Promise<EvaluateResult> {
  const spec = comparisonOf(promote, candidate, [current.id, candidate.id]);
  const models = [];
  for (const model of [current, candidate]) {
    const wasTrainedOnIt = model.datasetId === context.inputs.dataset(spec.dataset).id;
    // A model that was trained on other data is scored on the rows that the candidate held out.
    const validation = (wasTrainedOnIt ? model : candidate).validation ?? Validation.parse({});
    models.push({ id: model.id, path: await context.modelPath(model), wasTrainedOnIt, validation });
  }
  return context.compute('evaluate', { spec, table: await context.files.table(spec.dataset), models });
}
