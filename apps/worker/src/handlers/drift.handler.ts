import type { JobHandler } from './job-handler.js';

export const driftHandler: JobHandler<'drift'> = {
  key: 'drift',
  async run(spec, context) {
    const model = spec.model === undefined ? undefined : await context.model(spec.model);
    const reference = await context.table(spec.reference ?? model?.datasetId ?? '');
    const work = {
      spec,
      table: await context.table(spec.dataset),
      reference,
      columns: spec.columns ?? model?.features,
    };
    return { result: await context.compute('drift', work), isDeterministic: true };
  },
};
