import { z } from 'zod';
import { unwrap } from '#contract';

/** Selects every field of a contract schema, so that the response has the contract's type. */
export function fieldsOf(schema: z.ZodType): string {
  const inner = unwrap(schema);
  if (inner instanceof z.ZodArray) return fieldsOf(inner.element as z.ZodType);
  if (!(inner instanceof z.ZodObject)) return '';
  return Object.entries<z.ZodType>(inner.shape)
    .map(([name, field]) => {
      const below = fieldsOf(field);
      return below ? `${name} { ${below} }` : name;
    })
    .join(' ');
}

/** GraphQL returns null for each field that a stored spec lacks. This restores the spec as it was submitted. */
export function withoutNulls<Spec>(spec: Spec): Spec {
  if (Array.isArray(spec)) return spec.map(withoutNulls) as Spec;
  if (typeof spec !== 'object' || spec === null) return spec;
  const given = Object.entries(spec).filter(([, value]) => value !== null);
  return Object.fromEntries(given.map(([name, value]) => [name, withoutNulls(value)])) as Spec;
}
