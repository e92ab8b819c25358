import { type DuckDBType, DuckDBTypeId as Id } from '@duckdb/node-api';
import { AssayError, type ColumnType } from '#contract';
import { storedType } from '../../columns/column-types.js';
import { fromSinglePrecision } from '../../type-mapping/conversions.js';
import { elementTypeOf, isNested } from '../../type-mapping/fields.js';
import { keepWhere, type Relation, withColumns } from '../relation.js';
import type { StepContext, StepKind } from '../step-context.js';

const STORED_AS: [ColumnType, Id[]][] = [
  ['BOOLEAN', [Id.BOOLEAN]],
  [
    'INTEGER',
    [
      Id.TINYINT,
      Id.SMALLINT,
      Id.INTEGER,
      Id.BIGINT,
      Id.HUGEINT,
      Id.UTINYINT,
      Id.USMALLINT,
      Id.UINTEGER,
      Id.UBIGINT,
    ],
  ],
  ['FLOAT', [Id.FLOAT, Id.DOUBLE]],
  ['DECIMAL', [Id.DECIMAL]],
  ['DATE', [Id.DATE]],
  ['TIME', [Id.TIME]],
  ['TIMESTAMP', [Id.TIMESTAMP, Id.TIMESTAMP_TZ, Id.TIMESTAMP_S, Id.TIMESTAMP_MS, Id.TIMESTAMP_NS]],
];

export const filter: StepKind<'filter'> = async ({ where }, input, context) => {
  const { sql, type, needsMaterializing } = await expression(where, input, context);
  if (type.typeId !== Id.BOOLEAN) {
    throw new AssayError(
      'INVALID_SQL',
      `the condition is ${type.toString()}, not true or false. Compare it with something.`,
    );
  }
  return context.dropped(input, { ...keepWhere(input, sql), needsMaterializing });
};

export const derive: StepKind<'derive'> = async ({ name, expression: text }, input, context) => {
  const { sql, type, needsMaterializing } = await expression(text, input, context);
  const element = elementTypeOf(type);
  if (isNested(element ?? type)) {
    throw new AssayError(
      'WRONG_COLUMN_TYPE',
      `a column cannot hold ${type.toString()}. Take one field of it, or use to_json.`,
    );
  }
  const scalar = scalarOf(element ?? type);
  const column = element ? ({ name, type: 'LIST', elementType: scalar } as const) : { name, type: scalar };
  const value = (element ?? type).typeId === Id.FLOAT ? fromFloats(sql, element !== undefined) : sql;
  const stored = scalar === 'DECIMAL' ? value : `CAST(${value} AS ${storedType(column)})`;
  return { ...withColumns(input, [{ ...column, sql: stored }]), needsMaterializing };
};

/** The conversion names its value several times, and a lambda computes it once. */
function fromFloats(sql: string, isList: boolean): string {
  const converted = `list_transform(${isList ? sql : `[${sql}]`}, lambda x: ${fromSinglePrecision('x')})`;
  return isList ? converted : `${converted}[1]`;
}

const scalarOf = ({ typeId }: DuckDBType): ColumnType =>
  STORED_AS.find(([, ids]) => ids.includes(typeId))?.[0] ?? 'STRING';

async function expression(
  text: string,
  input: Relation,
  context: StepContext,
): Promise<{ sql: string; type: DuckDBType; needsMaterializing: boolean }> {
  const { sql, type, isDeterministic } = await context.expression(text, input);
  if (!isDeterministic) context.markVolatile();
  return { sql, type, needsMaterializing: !isDeterministic };
}
