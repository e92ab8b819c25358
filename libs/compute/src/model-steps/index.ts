import { checkPredictColumns, type FrameSource, type Predictor } from '#ml';
import { type LocalTable, replaySteps, type Session } from '#tables';
import { sourceOf } from '../frame-source.js';
import { restoreSteps, storedStepsOf } from './stored-steps.js';

export { StepPreparer } from './step-preparer.js';
export { specOf, storedStepsOf } from './stored-steps.js';

/** A table's rows as the model takes them: after its own steps, if it has any. All are there, in order. */
export async function preparedSource(
  session: Session,
  predictor: Predictor,
  table: LocalTable,
): Promise<FrameSource> {
  const stored = storedStepsOf(predictor);
  if (!stored) return sourceOf(session, table);
  checkPredictColumns(stored.inputs, table.columns);
  const { fitted, inputs } = await restoreSteps(session, stored);
  return sourceOf(
    session,
    await replaySteps(
      session,
      fitted,
      inputs,
      table,
      stored.inputs.map((column) => column.name),
    ),
  );
}
