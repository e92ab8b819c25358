import type { FitPiece } from '#compute';
import type { TrainSpec } from '#contract';
import { namesOf, type Need } from '#manifest';
import { checkTrainSpec } from '#ml';
import type { ResolvedInputs } from '../inputs/resolved-inputs.js';
import { stepWork } from '../inputs/step-work.js';
import type { JobHandler } from './job-handler.js';

export const trainHandler: JobHandler<'train', FitPiece> = {
  key: 'train',

  async check(spec, { inputs, schemas, compute }) {
    const dataset = inputs.dataset(spec.dataset);
    const columns = spec.steps?.length
      ? await compute('checkModelSteps', { ...(await stepWork(spec, schemas)), spec })
      : dataset.columns;
    checkTrainSpec(spec, columns, dataset.rowCount);
  },

  async run(spec, { inputs, files, outputs, compute }) {
    const { path, report, isDeterministic } = await compute('train', {
      ...(await stepWork(spec, files, needOf(spec, inputs))),
      spec,
    });
    const { dataset, validation } = spec;
    const model = await outputs.storeModel(path, { ...report, validation }, inputs.dataset(dataset));
    return { model, isDeterministic };
  },

  async runPiece(spec, piece, { inputs, files, compute }) {
    return compute('trainPiece', { ...(await stepWork(spec, files, needOf(spec, inputs))), spec, piece });
  },
};

/** A model's steps get a copy of the training rows, with every column. */
function needOf({ dataset, steps, features, exclude, target }: TrainSpec, inputs: ResolvedInputs): Need {
  if (steps?.length) return {};
  const columns =
    features ?? namesOf(inputs.dataset(dataset).columns).filter((name) => !exclude?.includes(name));
  return { columns: [...columns, target ?? ''] };
}
