import DataLoader from 'dataloader';
import type { Request } from 'express';
import type { Caller } from '#catalog';

type LoadMany<T> = (projectId: string, ids: readonly string[]) => Promise<readonly T[]>;

/** One GraphQL operation's caller, and the loaders that turn its many look-ups into few queries. */
export class RequestContext {
  private readonly loaders = new Map<string, DataLoader<string, unknown>>();

  constructor(
    readonly caller: Caller,
    readonly authorization: unknown,
    readonly req: Request,
  ) {}

  /** Look-ups of one `kind` made in the same tick go to `loadMany` together. It must keep their order. */
  load<T>(kind: string, id: string, loadMany: LoadMany<T>): Promise<T> {
    // No cache: a subscription keeps its context, and must not see stale records.
    const loader =
      this.loaders.get(kind) ??
      new DataLoader((ids) => loadMany(this.caller.projectId, ids), { cache: false });
    this.loaders.set(kind, loader);
    return loader.load(id) as Promise<T>;
  }

  /** As `load`, for a `loadMany` that returns any order and omits deleted records. */
  async loadById<T extends { id: string }>(
    kind: string,
    id: string | null,
    loadMany: LoadMany<T>,
  ): Promise<T | null> {
    if (id === null) return null;
    return this.load(kind, id, async (projectId, ids) => {
      const found = new Map((await loadMany(projectId, ids)).map((item) => [item.id, item]));
      return ids.map((wanted) => found.get(wanted) ?? null);
    });
  }

  async loadAll<T extends { id: string }>(
    kind: string,
    ids: readonly string[],
    loadMany: LoadMany<T>,
  ): Promise<T[]> {
    return (await Promise.all(ids.map((id) => this.loadById(kind, id, loadMany)))).filter(
      (item) => item !== null,
    );
  }
}
