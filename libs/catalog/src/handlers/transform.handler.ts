import { neededStepWork, schemasOf, stepWork } from '../inputs/step-work.js';
import type { JobHandler } from './job-handler.js';

export const transformHandler: JobHandler<'transform'> = {
  key: 'transform',

  async check(spec, { schemas, compute }) {
    await compute('checkSteps', await stepWork(spec, schemas));
  },

  async run(spec, { inputs, files, outputs, compute }) {
    const work = await neededStepWork(
      spec,
      files,
      schemasOf(inputs),
      (input) => compute('needOfSteps', input),
      !spec.rewrite,
    );
    return outputs.storeTable(await compute('transform', work), await files.stored(spec.dataset));
  },
};
