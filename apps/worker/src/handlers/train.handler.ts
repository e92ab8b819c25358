import type { FitPiece } from '#compute';
import type { JobHandler } from './job-handler.js';

export const trainHandler: JobHandler<'train', FitPiece> = {
  key: 'train',
  async run(spec, context) {
    const { name, dataset, steps = [], validation } = spec;
    const { path, report, isDeterministic } = await context.compute('train', {
      ...(await context.stepWork(dataset, steps)),
      spec,
    });
    const datasetId = context.inputId('ds_', dataset);
    return {
      model: {
        name,
        datasetId,
        objectKey: await context.outputs.store(path),
        report: { ...report, validation },
      },
      isDeterministic,
    };
  },

  async runPiece(spec, piece, context) {
    return context.compute('trainPiece', {
      ...(await context.stepWork(spec.dataset, spec.steps ?? [])),
      spec,
      piece,
    });
  },
};
