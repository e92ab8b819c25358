import { z } from 'zod';
import { isId } from './names.js';
import { named } from './schema.js';

export const PageLimit = z.coerce.number().int().min(1).max(100).default(20);

export const PageQuery = z.strictObject({
  limit: PageLimit,
  after: z.string().refine(isId, 'expected the `next` of an earlier page').optional(),
});
export type PageQuery = z.infer<typeof PageQuery>;

/** A slice of a list, newest first. `next` is the `after` of the following one. */
export interface Page<T> {
  items: T[];
  next: string | null;
}

export function pageOf(id: string, item: z.ZodType): z.ZodType {
  return named(id, z.object({ items: z.array(item), next: z.string().nullable() }));
}

export const Wait = z.coerce.number().min(0).max(60);
