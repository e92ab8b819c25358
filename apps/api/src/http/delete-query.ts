import { z } from 'zod';
import { FORCE_DESCRIPTION } from '#contract';

export const DeleteQuery = z.object({ force: z.stringbool().default(false).describe(FORCE_DESCRIPTION) });
export type DeleteQuery = z.infer<typeof DeleteQuery>;
