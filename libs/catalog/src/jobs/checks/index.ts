import type { SpecKey } from '#contract';
import { checkPredictColumns, checkTrainSpec } from '#ml';
import type { SpecCheck } from './submission-context.js';

export const SPEC_CHECKS: { [Key in SpecKey]: SpecCheck<Key> } = {
  ingest: (spec, context) => context.upload(spec.upload),
  profile: (spec, context) => context.dataset(spec.dataset),
  train: async (spec, context) => {
    const { columns, rowCount } = await context.dataset(spec.dataset);
    checkTrainSpec(spec, columns, rowCount);
  },
  predict: async (spec, context) => {
    const model = await context.model(spec.model);
    checkPredictColumns(model.inputs, (await context.dataset(spec.dataset)).columns);
  },
};
