import { type DuckDBType, DuckDBTypeId } from '@duckdb/node-api';
import type { Session } from '../engine/session.js';

/** A column of a relation, or a member of a struct column. */
export interface Field {
  name: string;
  sql: string;
  type: DuckDBType;
}

/** The maximum number of parts in a flattened name such as `a.b.c`. Deeper members are stored together as JSON text. */
export const MAX_NAME_PARTS = 5;

/** The columns of a relation. Their SQL refers to them by position, since names may be blank or repeated. */
export async function fieldsOf(session: Session, relation: string): Promise<Field[]> {
  const described = await session.run(`SELECT * FROM ${relation} LIMIT 0`);
  return described
    .columnNames()
    .map((name, index) => ({ name, sql: `#${index + 1}`, type: described.columnType(index) }));
}

export function elementTypeOf(type: DuckDBType): DuckDBType | undefined {
  return type.typeId === DuckDBTypeId.LIST || type.typeId === DuckDBTypeId.ARRAY ? type.valueType : undefined;
}

const { LIST, ARRAY, STRUCT, MAP, UNION } = DuckDBTypeId;
const TYPES_WITH_PARTS = new Set([LIST, ARRAY, STRUCT, MAP, UNION]);

/** Whether it is more than a scalar or a list of scalars. */
export const isNested = (type: DuckDBType): boolean =>
  TYPES_WITH_PARTS.has((elementTypeOf(type) ?? type).typeId);

/** Flattens structs into their members. `adopt` makes the caller's kind of field from a member. */
export function flatten<T extends Field>(
  field: T,
  adopt: (member: Field, parent: T, index: number) => T,
  nameParts: number = 1,
): T[] {
  const { type } = field;
  if (type.typeId !== DuckDBTypeId.STRUCT || nameParts === MAX_NAME_PARTS) return [field];
  return type.entryTypes.flatMap((entryType, index) => {
    const sql = `struct_extract_at(${field.sql}, ${index + 1})`;
    const member = adopt({ name: type.entryNames[index], sql, type: entryType }, field, index);
    const name = `${field.name}.${member.name || index + 1}`;
    return flatten({ ...member, name }, adopt, nameParts + 1);
  });
}

/** SQL for the maximum of a measure over a field's values, or over their elements. */
export function greatestOf({ sql, type }: Field, measure: (value: string) => string): string {
  return elementTypeOf(type)
    ? `max(list_max(list_transform(${sql}, lambda x: ${measure('x')})))`
    : `max(${measure(sql)})`;
}
