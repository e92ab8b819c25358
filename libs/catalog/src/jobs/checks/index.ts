import { AssayError, type SpecKey } from '#contract';
import { checkPredictColumns, checkTrainSpec } from '#ml';
import { resolveSteps, schemaOf } from './steps.js';
import type { SpecCheck } from './submission-context.js';

export const SPEC_CHECKS: { [Key in SpecKey]: SpecCheck<Key> } = {
  ingest: async (spec, context) => {
    const uploadIds =
      spec.upload === undefined ? (await context.dataset(spec.dataset ?? '')).uploadIds : [spec.upload];
    if (uploadIds.length === 0) {
      throw new AssayError(
        'INVALID_REQUEST',
        'ingest.dataset: a job made this dataset, so it has no upload to read again.',
      );
    }
    for (const id of uploadIds) await context.upload(id);
  },
  profile: (spec, context) => context.dataset(spec.dataset),
  transform: async (spec, context) =>
    context.run('checkSteps', await resolveSteps(await context.dataset(spec.dataset), spec.steps, context)),
  query: async ({ sql, parameters, ...spec }, context) => {
    const tables = [];
    for (const { alias, dataset } of spec.tables)
      tables.push({ alias, table: schemaOf(await context.dataset(dataset)) });
    await context.run('checkQuery', { sql, parameters, tables });
  },
  train: async (spec, context) => {
    const { columns, rowCount } = await context.dataset(spec.dataset);
    checkTrainSpec(spec, columns, rowCount);
  },
  predict: async (spec, context) => {
    const model = await context.model(spec.model);
    checkPredictColumns(model.inputs, (await context.dataset(spec.dataset)).columns);
  },
};
