import { AssayError, checkOutliers, findColumn, type SpecKey } from '#contract';
import { checkEvaluateSpec, checkPredictColumns, checkTrainSpec } from '#ml';
import { checkProfile, checkQuery, checkTransform } from './by-engine.js';
import { checkPromote } from './promote.js';
import { resolveSteps } from './steps.js';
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
  profile: checkProfile,
  transform: checkTransform,
  query: checkQuery,
  outliers: async (spec, context) => checkOutliers(spec, (await context.dataset(spec.dataset)).columns),
  train: async (spec, context) => {
    const dataset = await context.dataset(spec.dataset);
    const columns = spec.steps?.length
      ? await context.run('checkModelSteps', { ...(await resolveSteps(dataset, spec.steps, context)), spec })
      : dataset.columns;
    checkTrainSpec(spec, columns, dataset.rowCount);
  },
  evaluate: async (spec, context) => {
    const models = [];
    for (const ref of spec.models) models.push(await context.model(ref));
    checkEvaluateSpec(spec, models, await context.dataset(spec.dataset));
  },
  drift: async (spec, context) => {
    await context.dataset(spec.dataset);
    const ref = spec.reference ?? (await context.model(spec.model ?? '')).datasetId;
    const { columns } = await context.dataset(ref).catch((error: unknown) => {
      const isGone =
        spec.reference === undefined && error instanceof AssayError && error.code === 'NOT_FOUND';
      throw isGone
        ? new AssayError(
            'NOT_FOUND',
            'The model’s training data has been deleted. Give a `reference` dataset instead.',
          )
        : error;
    });
    for (const name of spec.columns ?? []) findColumn(columns, name, 'columns');
  },
  promote: checkPromote,
  predict: async (spec, context) => {
    const model = await context.model(spec.model);
    checkPredictColumns(model.inputs, (await context.dataset(spec.dataset)).columns);
  },
};
