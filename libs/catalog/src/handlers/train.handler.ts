import type { FitPiece } from '#compute';
import { checkTrainSpec } from '#ml';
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
      ...(await stepWork(spec, files)),
      spec,
    });
    const { dataset, validation } = spec;
    const model = await outputs.storeModel(path, { ...report, validation }, inputs.dataset(dataset));
    return { model, isDeterministic };
  },

  async runPiece(spec, piece, { files, compute }) {
    return compute('trainPiece', { ...(await stepWork(spec, files)), spec, piece });
  },
};
