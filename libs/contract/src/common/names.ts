import { z } from 'zod';

const ID_PATTERN = /^[a-z]{2,4}_[0-9a-f]{32}$/;

export const isId = (text: string): boolean => ID_PATTERN.test(text);

/** A name must survive as one segment of a URL, and must not read as an id or as `name@2`. */
export const Name = z
  .string()
  .min(1)
  .max(200)
  .refine((name) => !/[@/\p{Cc}\p{Cs}]/u.test(name), 'a name may not hold "@", "/" or control characters')
  .refine((name) => name === name.trim(), 'a name may not start or end with a space')
  .refine((name) => !isId(name) && !/^\.\.?$/.test(name), 'a name may not look like an id, "." or ".."');

export const Ref = z
  .string()
  .min(1)
  .max(220)
  .describe('An id, name@2, or a name: its newest version, or a model’s promoted one.');

/** The name in a reference such as `sales` or `sales@2`. An id has none. */
export const nameInRef = (ref: string): string | undefined =>
  isId(ref) ? undefined : ref.replace(/@\d+$/, '');

/** A column's name as DuckDB compares it: it ignores the case of ASCII letters, and of no others. */
export const foldCase = (name: string): string => name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
