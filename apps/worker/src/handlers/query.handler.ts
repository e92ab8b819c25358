import type { JobHandler } from './job-handler.js';

export const queryHandler: JobHandler<'query'> = {
  key: 'query',
  async run({ sql, parameters, saveAs, ...spec }, context) {
    const tables = [];
    for (const { alias, dataset } of spec.tables) tables.push({ alias, table: await context.table(dataset) });
    const { spark } = context;
    const request = { sql, parameters, tables };
    if (spark)
      return spark.adopt(await context.compute('sparkQuery', { ...request, spark: spark.place }), saveAs);
    return context.outputs.storeTable(await context.compute('query', request), saveAs);
  },
};
