/** A dataset or a model. */
export interface Versioned {
  id: string;
  name: string | null;
  version: number | null;
}

/** A reference to this exact version, which is readable in a copied call. */
export const refOf = ({ id, name, version }: Versioned): string =>
  name === null ? id : `${name}@${version}`;

export const shortId = (id: string): string => id.slice(-6);

export const titleOf = ({ id, name }: Versioned): string => name ?? `Unnamed ${shortId(id)}`;

/** The page of a dataset or a model. */
export const pathOf = (id: string): string => `/${id.startsWith('mdl_') ? 'models' : 'datasets'}/${id}`;

/** The newest version of each name. The list must be sorted newest first. */
export function newestOfEachName<Entry extends Versioned>(entries: readonly Entry[]): Entry[] {
  const seen = new Set<string>();
  return entries.filter(({ name }) => name !== null && !seen.has(name) && seen.add(name));
}

export function findByRef<Entry extends Versioned>(
  entries: readonly Entry[],
  ref: unknown,
): Entry | undefined {
  return entries.find((entry) => entry.id === ref || entry.name === ref || refOf(entry) === ref);
}

/** Turns text into a valid dataset or model name. */
export const asName = (text: string): string =>
  text
    .replace(/[@/\p{Cc}]/gu, '-')
    .slice(0, 200)
    .trim();
