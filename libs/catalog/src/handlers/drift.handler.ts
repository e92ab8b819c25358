import { type DriftSpec, findColumn } from '#contract';
import type { ResolvedInputs } from '../inputs/resolved-inputs.js';
import type { JobHandler } from './job-handler.js';

const referenceOf = ({ reference, model }: DriftSpec, inputs: ResolvedInputs): string =>
  reference ?? inputs.model(model ?? '').datasetId;

export const driftHandler: JobHandler<'drift'> = {
  key: 'drift',

  check(spec, { inputs }) {
    const { columns } = inputs.dataset(referenceOf(spec, inputs));
    for (const name of spec.columns ?? []) findColumn(columns, name, 'columns');
  },

  async run(spec, { inputs, files, compute }) {
    const columns = spec.model === undefined ? undefined : inputs.model(spec.model).features;
    const need = { columns: spec.columns ?? columns, readsPiecemeal: true };
    const result = await compute('drift', {
      spec,
      reference: await files.table(referenceOf(spec, inputs), need),
      table: await files.table(spec.dataset, need),
      columns,
    });
    return { result, isDeterministic: true };
  },
};
