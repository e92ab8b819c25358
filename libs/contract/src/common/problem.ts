import { z } from 'zod';
import { named } from './schema.js';

export const Problem = named(
  'Problem',
  z.object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable. Programs should act on this.'),
    detail: z.string().describe('The cause and the fix, for people.'),
  }),
  'An error, as RFC 9457 has it.',
);
export type Problem = z.infer<typeof Problem>;
