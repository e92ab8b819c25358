import type { PredictPiece } from '#compute';
import type { JobHandler } from './job-handler.js';

export const predictHandler: JobHandler<'predict', PredictPiece> = {
  key: 'predict',
  async run(spec, context) {
    const modelPath = await context.modelPath(spec.model);
    const table = await context.table(spec.dataset);
    return context.outputs.storeTable(
      await context.compute('predictTable', { modelPath, table, explain: spec.explain }),
      spec.saveAs,
    );
  },

  async runPiece(spec, piece, context) {
    const modelPath = await context.modelPath(spec.model);
    const table = await context.onePart(spec.dataset, piece.part);
    return context.compute('predictPiece', { modelPath, table, piece, explain: spec.explain });
  },
};
