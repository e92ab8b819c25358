import { addedOutlierColumns, checkOutliers } from '#contract';
import { storedType } from '../../columns/column-types.js';
import { relationOf, withColumns } from '../relation.js';
import type { StepKind } from '../step-context.js';

export const outliers: StepKind<'outliers'> = async (step, input, context) => {
  checkOutliers(step, input.columns);
  if (!context.hasData) {
    const added = step.action === 'FLAG' ? addedOutlierColumns(step) : [];
    return withColumns(
      input,
      added.map((column) => ({ ...column, sql: `CAST(NULL AS ${storedType(column)})` })),
    );
  }
  const { table, result } = await context.detectOutliers(input, step);
  context.report.outliers = result;
  if (step.action === 'REMOVE') context.report.droppedRowCount = result.outlierCount;
  return relationOf(table);
};
