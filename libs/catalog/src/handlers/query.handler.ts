import type { TaskInput } from '#compute';
import type { QuerySpec } from '#contract';
import type { TableSource } from '../inputs/step-work.js';
import type { JobHandler } from './job-handler.js';

async function requestOf(spec: QuerySpec, source: TableSource): Promise<TaskInput<'query'>> {
  const tables = [];
  for (const { alias, dataset } of spec.tables) tables.push({ alias, table: await source.table(dataset) });
  return { sql: spec.sql, parameters: spec.parameters, tables };
}

export const queryHandler: JobHandler<'query'> = {
  key: 'query',

  async check(spec, { schemas, compute }) {
    await compute('checkQuery', await requestOf(spec, schemas));
  },

  async run(spec, { files, outputs, compute }) {
    return outputs.storeTable(await compute('query', await requestOf(spec, files)));
  },
};
