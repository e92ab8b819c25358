import { AssayError, isId, Name, quote } from '#contract';

type RefFilter = { id: string } | { name: string; version?: number };

/** The same error whether the resource does not exist or belongs to another project. */
export function notFound(resource: string, ref: string): AssayError {
  return new AssayError('NOT_FOUND', `There is no ${resource} ${quote(ref)} in this project.`);
}

/** Looks an id up, or says that it is not found. Text that is not an id never reaches the database. */
export async function findById<T>(resource: string, id: string, find: () => Promise<T | null>): Promise<T> {
  const found = isId(id) ? await find() : null;
  if (!found) throw notFound(resource, id);
  return found;
}

/** Looks up an id, `name` or `name@2`. `find` must return the highest version that matches. */
export async function findByRef<T>(
  resource: string,
  ref: string,
  find: (filter: RefFilter) => Promise<T | null>,
): Promise<T> {
  const filter = parseRef(ref);
  const found = filter && (await find(filter));
  if (!found) throw notFound(resource, ref);
  return found;
}

function parseRef(ref: string): RefFilter | undefined {
  if (isId(ref)) return { id: ref };
  const [, name, version] = /^(.*?)(?:@(\d{1,9}))?$/s.exec(ref) ?? [];
  if (!Name.safeParse(name).success) return undefined;
  return version ? { name, version: Number(version) } : { name };
}
