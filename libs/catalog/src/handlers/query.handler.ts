import type { TaskInput } from '#compute';
import type { QuerySpec } from '#contract';
import type { Need } from '#manifest';
import { schemasOf, type TableSource } from '../inputs/step-work.js';
import type { JobHandler } from './job-handler.js';

async function requestOf(
  spec: QuerySpec,
  source: TableSource,
  needs: Need[] = [],
): Promise<TaskInput<'query'>> {
  const tables = [];
  for (const [at, { alias, dataset }] of spec.tables.entries())
    tables.push({ alias, table: await source.table(dataset, needs.at(at)) });
  return { sql: spec.sql, parameters: spec.parameters, tables };
}

export const queryHandler: JobHandler<'query'> = {
  key: 'query',

  async check(spec, { schemas, compute }) {
    await compute('checkQuery', await requestOf(spec, schemas));
  },

  async run(spec, { inputs, files, outputs, compute }) {
    const gains = await Promise.all(spec.tables.map(({ dataset }) => files.gainsFromNeed(dataset)));
    const needs = gains.includes(true)
      ? await compute('needsOfQuery', await requestOf(spec, schemasOf(inputs)))
      : [];
    return outputs.storeTable(await compute('query', await requestOf(spec, files, needs)));
  },
};
