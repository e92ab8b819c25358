import { z } from 'zod';
import { Count, named } from './schema.js';

/** The fields of a model that only some algorithms fill. */
export const ModelDetails = z.object({
  trees: named(
    'TreeSummary',
    z.object({ treeCount: z.int(), leafCount: Count, maxDepth: z.int(), stoppedEarly: z.boolean() }),
  ).nullable(),
});
export type ModelDetails = z.infer<typeof ModelDetails>;
