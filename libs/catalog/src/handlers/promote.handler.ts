import {
  appliesTo,
  AssayError,
  EvaluateSpec,
  isLowerBetter,
  type Model,
  type PromoteResult,
  type PromoteSpec,
} from '#contract';
import { checkEvaluateSpec } from '#ml';
import { evaluateModels } from './evaluate.handler.js';
import type { JobHandler } from './job-handler.js';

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
      const comparison = comparisonOf(spec, candidate, [current.id, candidate.id]);
      const evaluation = await evaluateModels(comparison, [current, candidate], context, candidate);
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
