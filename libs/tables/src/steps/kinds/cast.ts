import { typed } from '../../columns/column-types.js';
import { identifier } from '../../sql/quoting.js';
import { chooseTargets } from '../choose-columns.js';
import { caseSql, conversionOf, isInvalidSql } from '../convert-value.js';
import { failureSql, OR_USE_NULL, reportInvalid } from '../invalid-values.js';
import { withColumns } from '../relation.js';
import type { StepKind } from '../step-context.js';

export const cast: StepKind<'cast'> = async (step, input, context) => {
  const { type, format, onError } = step;
  const isDate = type === 'DATE' || type === 'TIMESTAMP';
  const problem = `which is not a valid ${type}. ${isDate ? 'If its day or month comes first, give a format. ' : ''}${OR_USE_NULL}`;
  const targets = chooseTargets(input.columns, step).map((column) => {
    const value = identifier(column.name);
    const branches = conversionOf(column, type, format)(value);
    const onInvalid =
      onError === 'FAIL' && type !== 'STRING'
        ? failureSql(context, column, typed(column, value), problem)
        : 'NULL';
    return {
      name: step.as ?? column.name,
      type,
      sql: caseSql(branches, onInvalid),
      isInvalid: isInvalidSql(branches),
    };
  });
  if (onError === 'NULL')
    await reportInvalid(
      context,
      input,
      targets.map((target) => target.isInvalid),
    );
  return withColumns(input, targets);
};
