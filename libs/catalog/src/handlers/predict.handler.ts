import type { PredictPiece } from '#compute';
import { checkPredictColumns } from '#ml';
import type { JobHandler } from './job-handler.js';
import { tableToScore } from './table-to-score.js';

export const predictHandler: JobHandler<'predict', PredictPiece> = {
  key: 'predict',

  check({ model, dataset }, { inputs }) {
    checkPredictColumns(inputs.model(model).inputs, inputs.dataset(dataset).columns);
  },

  async run({ model, dataset, explain }, context) {
    const modelPath = await context.modelPath(context.inputs.model(model));
    const scorers = [{ model: context.inputs.model(model), path: modelPath }];
    const { table, warnings } = await tableToScore(dataset, scorers, context);
    const output = await context.compute('predictTable', { modelPath, table, explain });
    return context.outputs.storeTable({ ...output, warnings: [...warnings, ...output.warnings] });
  },

  async runPiece({ model, dataset, explain }, piece, context) {
    const modelPath = await context.modelPath(context.inputs.model(model));
    const table = await context.files.part(dataset, piece.part);
    return context.compute('predictPiece', { modelPath, table, piece, explain });
  },
};
