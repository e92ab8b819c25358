import { checkColumnsForSpark } from '#contract';
import { resolveSteps, schemaOf } from './steps.js';
import type { SpecCheck } from './submission-context.js';

export const checkProfile: SpecCheck<'profile'> = async ({ dataset, engine }, context) => {
  const { columns } = await context.dataset(dataset);
  if (engine !== 'SPARK') return;
  await context.sparkTarget();
  checkColumnsForSpark(columns);
};

export const checkTransform: SpecCheck<'transform'> = async ({ dataset, steps, engine }, context) => {
  const work = await resolveSteps(await context.dataset(dataset), steps, context);
  if (engine !== 'SPARK') return context.run('checkSteps', work);
  const target = await context.sparkTarget();
  for (const { columns } of [work.table, ...work.tables.map(([, table]) => table)])
    checkColumnsForSpark(columns);
  return context.askSpark('checkSparkSteps', { ...work, target });
};

export const checkQuery: SpecCheck<'query'> = async ({ sql, parameters, engine, ...spec }, context) => {
  const tables = [];
  for (const { alias, dataset } of spec.tables)
    tables.push({ alias, table: schemaOf(await context.dataset(dataset)) });
  if (engine !== 'SPARK') return context.run('checkQuery', { sql, parameters, tables });
  const target = await context.sparkTarget();
  for (const { table } of tables) checkColumnsForSpark(table.columns);
  return context.askSpark('checkSparkQuery', { sql, parameters, tables, target });
};
