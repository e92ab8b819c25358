import { z } from 'zod';
import { Ref } from '../../common/names.js';
import { named } from '../../common/schema.js';
import { Steps } from '../../datasets/steps.js';
import { TableResult } from '../../datasets/table-result.js';
import { defineJobKind } from '../job-kind.js';
import { STEP_READS } from '../step-reads.js';
import { ChosenEngine, SaveAs } from './shared-fields.js';

export const TransformSpec = named(
  'TransformSpec',
  z.strictObject({
    dataset: Ref,
    steps: Steps,
    engine: ChosenEngine,
    rewrite: z
      .boolean()
      .optional()
      .describe(
        'Writes every column anew, so that the result shares no file with its input, and holds no dropped column.',
      ),
    saveAs: SaveAs,
  }),
);
export type TransformSpec = z.infer<typeof TransformSpec>;

export const transform = defineJobKind({
  spec: TransformSpec,
  result: TableResult,
  reads: [{ type: 'dataset', field: 'dataset' }, ...STEP_READS],
  writes: [{ type: 'dataset', field: 'saveAs' }],
  queue: 'jobs',
  isReusable: true,
  engine: (spec) => spec.engine,
});
