import { AssayError, findColumn, quote } from '#contract';
import { asText } from '../../columns/column-types.js';
import { identifier } from '../../sql/quoting.js';
import { indexOfSql } from '../lookup-sql.js';
import { withColumns } from '../relation.js';
import type { StepKind } from '../step-context.js';

const MAX_LABELS = 100_000;
const MAX_REPORTED = 1000;

/** Numbers the values from 0, by falling frequency and then alphabetically. */
export const indexStrings: StepKind<'indexStrings'> = async (step, input, context) => {
  const column = findColumn(input.columns, step.column);
  const { name } = column;
  const text = asText(column, identifier(name));
  const rows = await context.learnRows<[string]>(
    `SELECT label FROM (SELECT ${text} AS label FROM ${input.from}) WHERE label IS NOT NULL
     GROUP BY label ORDER BY count(*) DESC, label LIMIT ${MAX_LABELS + 1}`,
  );
  if (rows.length > MAX_LABELS) {
    throw new AssayError(
      'TOO_LARGE',
      `column ${quote(name)} has more than ${MAX_LABELS} values. Number them with dense_rank in a query.`,
    );
  }
  const labels = rows.flat();
  context.report.learned = labels
    .slice(0, MAX_REPORTED)
    .map((label, index) => ({ column: name, group: { [name]: label }, value: index }));
  return withColumns(input, [{ name: step.as ?? name, type: 'INTEGER', sql: indexOfSql(text, labels) }]);
};
