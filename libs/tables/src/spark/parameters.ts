import {
  DuckDBDateValue,
  DuckDBListValue,
  DuckDBTimestampValue,
  type DuckDBType,
  DuckDBTypeId as Id,
  type DuckDBValue,
} from '@duckdb/node-api';
import { AssayError, notOnSpark, quote, type QuerySpec } from '#contract';
import type { Expression } from '#spark';
import type { Session } from '../engine/session.js';
import { typedValue } from '../query/typed-value.js';
import { elementTypeOf } from '../type-mapping/fields.js';

const TYPE_NAMES: Partial<Record<Id, string>> = {
  [Id.SQLNULL]: 'void',
  [Id.BOOLEAN]: 'boolean',
  [Id.INTEGER]: 'int',
  [Id.BIGINT]: 'long',
  [Id.DOUBLE]: 'double',
  [Id.DECIMAL]: 'decimal',
  [Id.VARCHAR]: 'string',
  [Id.DATE]: 'date',
  [Id.TIMESTAMP]: 'timestamp',
};

export interface Arguments {
  named?: Record<string, Expression>;
  positional?: Expression[];
}

/** The values for `:name` and `?`. They are parsed as on DuckDB, and sent separately from the query text. */
export async function argumentsOf(
  session: Session,
  parameters: QuerySpec['parameters'] = [],
): Promise<Arguments> {
  const named = new Map<string, Expression>();
  const positional: Expression[] = [];
  for (const parameter of parameters) {
    const name = parameter.name?.replace(/^[$:]/, '');
    const label = quote(name === undefined ? `?${positional.length + 1}` : `:${name}`);
    const literal = literalOf(...(await typedValue(session, parameter, label)));
    if (name === undefined) positional.push(literal);
    else if (named.has(name))
      throw new AssayError('INVALID_PARAMETER', `The parameter ${label} is given twice.`);
    else named.set(name, literal);
  }
  if (named.size > 0 && positional.length > 0)
    throw notOnSpark('named and unnamed parameters together', 'Name all, or none.');
  return { named: Object.fromEntries(named), positional };
}

function literalOf(value: DuckDBValue, type: DuckDBType): Expression {
  const name = TYPE_NAMES[type.typeId];
  if (value instanceof DuckDBListValue) {
    const items = value.items.map((item) => literalOf(item, elementTypeOf(type) ?? type));
    return { call: { name: 'array', arguments: items } };
  }
  if (!name) throw notOnSpark(`a parameter of the type ${type.toString()}`);
  const digits = type.typeId === Id.DECIMAL ? { precision: type.width, scale: type.scale } : {};
  if (value === null) return { literal: { null: { [name]: digits } } };
  if (value instanceof DuckDBDateValue) return { literal: { date: value.days } };
  if (value instanceof DuckDBTimestampValue) return { literal: { timestamp: String(value.micros) } };
  if (typeof value === 'object') return { literal: { decimal: { text: value.toString(), ...digits } } };
  return { literal: { [name]: typeof value === 'bigint' ? String(value) : value } };
}
