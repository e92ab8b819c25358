import { AssayError, type Column, findColumn } from '#contract';
import { chooseColumns, requireDistinctNames } from '../choose-columns.js';
import { asIs, project, type Relation } from '../relation.js';
import type { StepContext, StepKind } from '../step-context.js';

export const select: StepKind<'select'> = ({ columns }, input, context) =>
  keep(chooseColumns(input.columns, columns), input, context);

export const drop: StepKind<'drop'> = ({ columns }, input, context) => {
  const dropped = new Set(chooseColumns(input.columns, columns));
  if (dropped.size === input.columns.length)
    throw new AssayError('INVALID_PARAMETER', 'no column would be left.');
  return keep(
    input.columns.filter((column) => !dropped.has(column)),
    input,
    context,
  );
};

export const rename: StepKind<'rename'> = (step, input) => {
  const renamed = findColumn(input.columns, step.column);
  const columns = input.columns.map((column) => ({
    ...asIs(column),
    name: column === renamed ? step.as : column.name,
  }));
  requireDistinctNames(columns, 'Drop or rename the other one first.');
  return project(input, columns);
};

function keep(kept: readonly Column[], input: Relation, { report }: StepContext): Relation {
  const isKept = new Set(kept);
  report.droppedColumns = input.columns.filter((column) => !isKept.has(column)).map((column) => column.name);
  return project(input, kept.map(asIs));
}
