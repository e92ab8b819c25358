import { typed } from '../../columns/column-types.js';
import { identifier } from '../../sql/quoting.js';
import { chooseTargets } from '../choose-columns.js';
import { caseSql, conversionOf, isUnfitSql } from '../convert-value.js';
import { failureSql, OR_USE_NULL, reportUnfit } from '../invalid-values.js';
import { withColumns } from '../relation.js';
import type { StepKind } from '../step-context.js';

export const cast: StepKind<'cast'> = async (step, input, context) => {
  const { type, format, onError } = step;
  const isDate = type === 'DATE' || type === 'TIMESTAMP';
  const complaint = `which is no ${type}. ${isDate ? 'If its day or month comes first, give a format. ' : ''}${OR_USE_NULL}`;
  const targets = chooseTargets(input.columns, step).map((column) => {
    const value = identifier(column.name);
    const branches = conversionOf(column, type, format)(value);
    const unfit =
      onError === 'FAIL' && type !== 'STRING'
        ? failureSql(context, column, typed(column, value), complaint)
        : 'NULL';
    return {
      name: step.as ?? column.name,
      type,
      sql: caseSql(branches, unfit),
      isUnfit: isUnfitSql(branches),
    };
  });
  if (onError === 'NULL')
    await reportUnfit(
      context,
      input,
      targets.map((target) => target.isUnfit),
    );
  return withColumns(input, targets);
};
