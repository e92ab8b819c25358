import { stepWork } from '../inputs/step-work.js';
import type { JobHandler } from './job-handler.js';

export const transformHandler: JobHandler<'transform'> = {
  key: 'transform',

  async check(spec, { schemas, compute }) {
    await compute('checkSteps', await stepWork(spec, schemas));
  },

  async run(spec, { files, outputs, compute }) {
    return outputs.storeTable(await compute('transform', await stepWork(spec, files)));
  },
};
