import type { z } from 'zod';
import { RowsQuery } from '#contract';
import { repeatable } from '../http/query-text.js';

export const RowsQueryString = RowsQuery.extend({
  columns: repeatable.optional().describe('Once for each column. By default, all.'),
  sort: repeatable.optional().describe('COLUMN, COLUMN:asc or COLUMN:desc, once for each key.'),
});
export type RowsQueryString = z.infer<typeof RowsQueryString>;

export function toRowsQuery({ sort, ...others }: RowsQueryString): RowsQuery {
  const keys = sort?.map((text) => ({
    column: text.replace(/:(asc|desc)$/i, ''),
    descending: /:desc$/i.test(text),
  }));
  return { ...others, sort: keys };
}
