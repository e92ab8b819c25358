import type { Warning } from '#contract';
import { checkPredictColumns, type FrameSource, type Predictor } from '#ml';
import { replaySteps, type Session } from '#tables';
import { sourceOf } from '../frame-source.js';
import { restoreSteps, storedStepsOf } from './stored-steps.js';
import { type GivenTable, textInputsOf, withTextColumns } from './text-inputs.js';

export { StepPreparer } from './step-preparer.js';
export { specOf, storedStepsOf } from './stored-steps.js';
export { type GivenTable, textInputsOf, withTextCells, withTextColumns } from './text-inputs.js';

/** A table's rows as the model takes them: after its own steps, if it has any. All are there, in order. */
export async function preparedSource(
  session: Session,
  predictor: Predictor,
  given: GivenTable,
): Promise<{ source: FrameSource; warnings: Warning[] }> {
  checkPredictColumns(predictor.inputs, given.columns);
  const { table, warnings } = await withTextColumns(
    session,
    given,
    textInputsOf(predictor),
    predictor.inputs,
  );
  const stored = storedStepsOf(predictor);
  if (!stored) return { source: sourceOf(session, table), warnings };
  const { fitted, inputs } = await restoreSteps(session, stored);
  const names = stored.inputs.map((column) => column.name);
  return { source: sourceOf(session, await replaySteps(session, fitted, inputs, table, names)), warnings };
}
