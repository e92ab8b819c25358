import type { TaskInput } from '#compute';
import { EvaluateSpec, type Model, type PromoteResult, Validation } from '#contract';
import type { JobHandler } from './job-handler.js';

const LOWER_IS_BETTER = ['RMSE', 'MAE', 'LOG_LOSS'];

export const promoteHandler: JobHandler<'promote'> = {
  key: 'promote',
  async run(spec, context) {
    const candidate = await context.model(spec.model);
    const metric = spec.metric ?? (candidate.task === 'REGRESSION' ? 'RMSE' : 'LOG_LOSS');
    const current = await context.versionToBeat(candidate);
    let result: PromoteResult = { promoted: true, servedModelId: candidate.id, metric, evaluation: null };
    if (current) {
      const dataset = spec.dataset ?? candidate.datasetId;
      const describe = async ({
        id,
        datasetId,
        validation,
      }: Model): Promise<TaskInput<'evaluate'>['models'][number]> => {
        const wasTrainedOnIt = datasetId === context.inputId('ds_', dataset);
        // One that was trained on other data is scored on the rows that the candidate held out.
        const split = (wasTrainedOnIt ? validation : candidate.validation) ?? Validation.parse({});
        return { id, path: await context.pathOfModel(id), wasTrainedOnIt, validation: split };
      };
      const evaluation = await context.compute('evaluate', {
        spec: EvaluateSpec.parse({
          models: [current.id, candidate.id],
          dataset,
          rows: spec.dataset ? 'ALL' : 'HELD_OUT',
        }),
        table: await context.table(dataset),
        models: [await describe(current), await describe(candidate)],
      });
      const difference =
        evaluation.models[1].differences.find((one) => one.metric === metric)?.difference ?? 0;
      const promoted = LOWER_IS_BETTER.includes(metric) ? difference < 0 : difference > 0;
      result = { promoted, servedModelId: promoted ? candidate.id : current.id, metric, evaluation };
    }
    // The winner is promoted either way, or else the name would come to mean the newer loser.
    return { result, promotion: { winnerId: result.servedModelId, candidate, comparedWithId: current?.id } };
  },
};
