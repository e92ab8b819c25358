import { z } from 'zod';
import { Id, named } from '../common/schema.js';

export const Dependant = named(
  'Dependant',
  z.object({
    kind: named('DependantKind', z.enum(['JOB', 'WORKFLOW', 'SCHEDULE', 'DATASET', 'MODEL'])),
    id: Id,
    name: z.string().nullable(),
    needsIt: z
      .boolean()
      .describe(
        'True if the dependant could not run after a delete. False if it was only made from the dataset or model.',
      ),
  }),
);
export type Dependant = z.infer<typeof Dependant>;

export const Dependants = named(
  'Dependants',
  z.object({ items: z.array(Dependant).describe('Up to 100 of each kind.') }),
);
export type Dependants = z.infer<typeof Dependants>;

export const FORCE_DESCRIPTION = 'Deletes it even if a schedule or a running workflow needs it.';
