import { checkOutliers } from '#contract';
import type { JobHandler } from './job-handler.js';

export const outliersHandler: JobHandler<'outliers'> = {
  key: 'outliers',

  check(spec, { inputs }) {
    checkOutliers(spec, inputs.dataset(spec.dataset).columns);
  },

  async run({ dataset, saveAs: _saveAs, modelName: _modelName, ...options }, context) {
    const { inputs, files, outputs, compute } = context;
    const { table, result, warnings, model } = await compute('outliers', {
      table: await files.table(dataset),
      options,
    });
    return {
      dataset: await outputs.storeDataset(table, warnings),
      model:
        model &&
        (await outputs.storeModel(
          model.path,
          { ...model.report, validation: null },
          inputs.dataset(dataset),
        )),
      result,
      isDeterministic: true,
    };
  },
};
