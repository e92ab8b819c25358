import type { JobHandler } from './job-handler.js';

export const outliersHandler: JobHandler<'outliers'> = {
  key: 'outliers',
  async run({ dataset, saveAs, modelName, ...options }, context) {
    const { table, result, warnings, model } = await context.compute('outliers', {
      table: await context.table(dataset),
      options,
    });
    return {
      dataset: {
        name: saveAs,
        columns: table.columns,
        parts: await context.outputs.storeParts(table.parts),
        warnings,
      },
      model: model && {
        name: modelName,
        datasetId: context.inputId('ds_', dataset),
        objectKey: await context.outputs.store(model.path),
        report: { ...model.report, validation: null },
      },
      result,
      isDeterministic: true,
    };
  },
};
