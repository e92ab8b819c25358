import type { Column, Warning } from '#contract';
import type { Session } from '../engine/session.js';
import { warningsOf } from './changes.js';
import { AS_JSON, type Plan, scalarPlan } from './conversions.js';
import { elementTypeOf, type Field, greatestOf, isNested } from './fields.js';

export interface StoredColumns {
  /** Each `sql` is an expression over the relation, of exactly the column's stored type. */
  columns: (Column & { sql: string })[];
  warnings: Warning[];
}

/**
 * How each flattened field of a relation is stored. The relation is read only if a type depends on its values.
 * A field's own `plan` replaces the default for its type.
 */
export async function storeFields(
  session: Session,
  relation: string,
  fields: readonly (Field & { plan?: Plan })[],
): Promise<StoredColumns> {
  const plans = fields.map(
    ({ type, plan }) => plan ?? (isNested(type) ? AS_JSON : scalarPlan(elementTypeOf(type) ?? type)),
  );
  const measures = fields.flatMap((field, index) =>
    plans[index].measures.map((measure) => `CAST(${greatestOf(field, measure)} AS INTEGER)`),
  );
  const [maxima] =
    measures.length > 0
      ? await session.rows<(number | null)[]>(`SELECT ${measures.join(', ')} FROM ${relation}`)
      : [[]];
  const stored = fields.map((field, index) => {
    const plan = plans[index];
    const { type, convert, change } = plan.choose(maxima.splice(0, plan.measures.length).map(Number));
    const { name, sql } = field;
    const column: Column & { sql: string } =
      plan !== AS_JSON && elementTypeOf(field.type)
        ? { name, type: 'LIST', elementType: type, sql: `list_transform(${sql}, lambda x: ${convert('x')})` }
        : { name, type, sql: convert(sql) };
    return { name, column, change };
  });
  return { columns: stored.map(({ column }) => column), warnings: warningsOf(stored) };
}
