import type { Page, PageQuery } from '#contract';

interface PageArguments<Where> {
  where: Where & { id?: { lt: string } };
  orderBy: { id: 'desc' };
  take: number;
}

/** Prisma's arguments for a page, with one row more to learn whether another follows. */
export function pageArguments<Where>(where: Where, { limit, after }: PageQuery): PageArguments<Where> {
  return {
    where: { ...where, ...(after && { id: { lt: after } }) },
    orderBy: { id: 'desc' },
    take: limit + 1,
  };
}

export function toPage<Row extends { id: string }, Item>(
  rows: readonly Row[],
  limit: number,
  toItem: (row: Row) => Item,
): Page<Item> {
  return { items: rows.slice(0, limit).map(toItem), next: rows.length > limit ? rows[limit - 1].id : null };
}
