import { AssayError, type Cell, findColumn } from '#contract';
import { typed } from '../../columns/column-types.js';
import { double, identifier, literal } from '../../sql/quoting.js';
import { NUMERIC, requireType } from '../choose-columns.js';
import { caseSql, isInvalidSql } from '../convert-value.js';
import { failureSql, OR_USE_NULL, reportInvalid } from '../invalid-values.js';
import { withColumns } from '../relation.js';
import type { StepKind } from '../step-context.js';

/** Buckets are [low, high), and the last one is closed. */
export const bucketize: StepKind<'bucketize'> = async (step, input, context) => {
  const column = requireType(findColumn(input.columns, step.column), NUMERIC);
  const splits = readSplits(step.splits);
  const { labels } = step;
  if (labels && labels.length !== splits.length - 1) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `${splits.length} splits need ${splits.length - 1} labels; got ${labels.length}.`,
    );
  }
  const value = identifier(column.name);
  const last = splits.length - 1;
  // NaN is above everything in DuckDB, so it falls outside too.
  const isInside = `${value} BETWEEN ${double(splits[0])} AND ${double(splits[last])}`;
  const buckets = splits
    .slice(1)
    .map((high, index): [string, string] => [
      `${value} ${index === last - 1 ? '<=' : '<'} ${double(high)}`,
      labels ? literal(labels[index]) : `CAST(${index} AS BIGINT)`,
    ]);
  const branches: [string, string][] = [[`${value} IS NULL OR ${isInside}`, caseSql(buckets, 'NULL')]];

  if (step.onError === 'NULL') await reportInvalid(context, input, [isInvalidSql(branches)]);
  const problem = `which is outside the splits. Start them with "-Infinity" or end them with "Infinity". ${OR_USE_NULL}`;
  const sql = caseSql(
    branches,
    step.onError === 'FAIL' ? failureSql(context, column, typed(column, value), problem) : 'NULL',
  );
  return withColumns(input, [{ name: step.as ?? column.name, type: labels ? 'STRING' : 'INTEGER', sql }]);
};

function readSplits(cells: readonly Cell[]): number[] {
  const splits = cells.map((cell) =>
    typeof cell === 'number' || cell === 'Infinity' || cell === '-Infinity' ? Number(cell) : NaN,
  );
  const wrong = splits.findIndex(
    (split, index) => Number.isNaN(split) || (index > 0 && split <= splits[index - 1]),
  );
  if (wrong === -1) return splits;
  throw new AssayError(
    'INVALID_PARAMETER',
    `splits must be rising numbers, "-Infinity" or "Infinity"; got ${JSON.stringify(cells[wrong])} at position ${wrong}.`,
  );
}
