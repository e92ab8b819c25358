import type { PredictPiece } from '#compute';
import { namesOf, PREVIEW_ROWS } from '#manifest';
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
    const need = {
      columns: namesOf(scorers[0].model.inputs),
      preview: { columns: namesOf(context.inputs.dataset(dataset).columns), rowCount: PREVIEW_ROWS },
      shares: true,
    };
    const { table, warnings } = await tableToScore(dataset, scorers, need, context);
    const output = await context.compute('predictTable', { modelPath, table, explain });
    return context.outputs.storeTable(
      { ...output, warnings: [...warnings, ...output.warnings] },
      await context.files.stored(dataset),
    );
  },

  async runPiece({ model, dataset, explain }, piece, context) {
    const modelPath = await context.modelPath(context.inputs.model(model));
    const table = await context.files.table(dataset, {
      columns: namesOf(context.inputs.model(model).inputs),
      rows: { from: piece.offset, to: piece.offset + piece.rowCount },
      readsPiecemeal: true,
    });
    return context.compute('predictPiece', { modelPath, table, piece, explain });
  },
};
