import {
  BIGINT,
  BOOLEAN,
  DATE,
  DECIMAL,
  DOUBLE,
  type DuckDBType,
  LIST,
  TIMESTAMP,
  VARCHAR,
} from '@duckdb/node-api';
import { AssayError, type Column, type ColumnType } from '#contract';
import type { SparkSession } from '#spark';
import type { UserExpression } from '../engine/engine.js';
import { literal } from '../sql/quoting.js';
import { valueTypeOf, withoutSinglePrecision } from './column-types.js';
import { project, sqlRelation, withoutRows } from './table-view.js';

const TYPES: Partial<Record<ColumnType, DuckDBType>> = {
  BOOLEAN,
  INTEGER: BIGINT,
  FLOAT: DOUBLE,
  DECIMAL: DECIMAL(18, 3),
  DATE,
  TIMESTAMP,
};

// Functions that may give different values in two passes over the same rows. A false match only costs an extra write.
const MAYBE_VOLATILE =
  /\b(?:rand\w*|uniform|uuid|shuffle|now|curdate|current_\w+|localtimestamp|unix_timestamp|monotonically_increasing_id|spark_partition_id|reflect|java_method|select)\b/i;

/** Has Spark check a user's expression, against the columns alone. */
export async function describeExpression(
  spark: SparkSession,
  text: string,
  columns: readonly Column[],
): Promise<UserExpression> {
  const table = withoutRows(columns);
  const [{ type }] = await spark.describe(project(sqlRelation(table), [text]));
  // Only a row expression is valid in a WHERE: no aggregate, window, generator or alias.
  await spark
    .describe(sqlRelation(`SELECT 1 FROM (${table}) WHERE (${text}\n) IS NULL`))
    .catch((error: unknown) => {
      if (!(error instanceof AssayError) || error.isRetryable) throw error;
      throw new AssayError(
        'INVALID_SQL',
        'it must be one expression over one row. Use a query job for aggregates and windows.',
      );
    });
  const valueType = valueTypeOf(type);
  if (!valueType)
    throw new AssayError(
      'WRONG_COLUMN_TYPE',
      `a column cannot hold this ${type.name}. Take one field of it, or use to_json.`,
    );
  const scalar = TYPES[valueType.elementType ?? valueType.type] ?? VARCHAR;
  return {
    sql: `spark_sql(${literal(withoutSinglePrecision(text, type))})`,
    type: valueType.elementType ? LIST(scalar) : scalar,
    isDeterministic: !MAYBE_VOLATILE.test(text),
  };
}
