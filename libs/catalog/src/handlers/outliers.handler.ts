import { checkOutliers } from '#contract';
import { namesOf } from '#manifest';
import type { JobHandler } from './job-handler.js';

export const outliersHandler: JobHandler<'outliers'> = {
  key: 'outliers',

  check(spec, { inputs }) {
    checkOutliers(spec, inputs.dataset(spec.dataset).columns);
  },

  async run({ dataset, saveAs: _saveAs, modelName: _modelName, ...options }, context) {
    const { inputs, files, outputs, compute } = context;
    const examined = namesOf(checkOutliers(options, inputs.dataset(dataset).columns));
    const { table, result, warnings, model } = await compute('outliers', {
      table: await files.table(dataset, options.action === 'FLAG' ? { columns: examined, shares: true } : {}),
      options,
    });
    return {
      dataset: await outputs.storeDataset(table, warnings, await files.stored(dataset)),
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
