import { z } from 'zod';
import { FORCE_DESCRIPTION, Id, IdempotencyKey, Ref } from '#contract';

export const ById = z.strictObject({ id: Id });
export type ById = z.infer<typeof ById>;

export const ByRef = z.strictObject({ ref: Ref });
export type ByRef = z.infer<typeof ByRef>;

export const DeleteArgs = ByRef.extend({ force: z.boolean().optional().describe(FORCE_DESCRIPTION) });
export type DeleteArgs = z.infer<typeof DeleteArgs>;

export const Repeatable = z.strictObject({ idempotencyKey: IdempotencyKey });

export const ByIdOrName = z.strictObject({ ref: z.string().describe('An id or a name.') });
export type ByIdOrName = z.infer<typeof ByIdOrName>;
