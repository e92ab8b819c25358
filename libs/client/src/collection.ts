import type { Transport, Query } from './transport.js';
import type { Page } from './types.js';

export interface PageOptions {
  /** Up to 100. */
  limit?: number;
  /** The `next` of the page before. */
  after?: string;
}

const MAX_PAGE_SIZE = 100;

/** Follows `next` from page to page. */
export async function* allPages<P extends { next: string | null }>(
  fetchPage: (after: string | undefined) => Promise<P>,
): AsyncGenerator<P> {
  let after: string | undefined;
  do {
    const page = await fetchPage(after);
    yield page;
    after = page.next ?? undefined;
  } while (after !== undefined);
}

/** What every resource has: a list, newest first, and a delete. */
export class Collection<Item, Filter extends Query = Record<never, never>> {
  constructor(
    protected readonly transport: Transport,
    private readonly path: string,
  ) {}

  page(options?: Filter & PageOptions): Promise<Page<Item>> {
    return this.transport.json('GET', this.path, { query: options });
  }

  /** Every item, fetched a page at a time. */
  async *list(filter?: Filter): AsyncGenerator<Item> {
    const fetchPage = (after: string | undefined): Promise<Page<Item>> =>
      this.transport.json('GET', this.path, { query: { ...filter, limit: MAX_PAGE_SIZE, after } });
    for await (const { items } of allPages(fetchPage)) yield* items;
  }

  /** `force` deletes a dataset or a model even if a schedule needs it. */
  async delete(ref: string, { force }: { force?: boolean } = {}): Promise<void> {
    await this.transport.send('DELETE', this.pathOf(ref), { query: { force } });
  }

  protected pathOf(ref: string): string {
    return `${this.path}/${encodeURIComponent(ref)}`;
  }
}

export class Resource<Item, Filter extends Query = Record<never, never>> extends Collection<Item, Filter> {
  get(ref: string): Promise<Item> {
    return this.transport.json('GET', this.pathOf(ref));
  }
}
