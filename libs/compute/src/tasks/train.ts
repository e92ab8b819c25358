import { writeFile } from 'node:fs/promises';
import type { Column, Metrics, ModelReport, PieceResult, TrainSpec } from '#contract';
import { type FitPiece, fitPiece, trainModel, type TrainOptions } from '#ml';
import { ModelStepPlan, type Session, type StepRequest } from '#tables';
import { sourceOf } from '../frame-source.js';
import { StepPreparer } from '../model-steps/index.js';
import { spillsIn } from '../spills.js';
import { type StepWork, withSteps } from '../step-session.js';
import type { TaskContext } from '../task-context.js';

// DuckDB only streams here, so it leaves most of its own share unused.
const TRAINING_MEMORY_SHARE = 0.4;

type TrainWork = StepWork & { spec: TrainSpec };

/** Checks a model's steps without data, and returns the columns after them. */
export function checkModelSteps({ spec, ...work }: TrainWork, context: TaskContext): Promise<Column[]> {
  return withSteps(work, context, async (session, request) => {
    const plan = await ModelStepPlan.of(session, request, spec.target);
    plan.inputsOf(
      spec.features ?? plan.columns.map(({ name }) => name).filter((name) => !spec.exclude?.includes(name)),
    );
    return plan.columns;
  });
}

export function train(
  { spec, ...work }: TrainWork,
  context: TaskContext,
): Promise<{ path: string; report: ModelReport; isDeterministic: boolean }> {
  return withSteps(work, context, async (session, request) => {
    const options = await optionsFor(session, request, spec, context);
    const { file, report, isDeterministic } = await trainModel(sourceOf(session, work.table), spec, options);
    const path = session.newPath('model');
    await writeFile(path, file);
    return { path, report, isDeterministic: isDeterministic && options.preparer?.isDeterministic !== false };
  });
}

export function trainPiece(
  { spec, piece, ...work }: TrainWork & { piece: FitPiece },
  context: TaskContext,
): Promise<PieceResult<Metrics>> {
  return withSteps(work, context, async (session, request) => {
    const options = await optionsFor(session, request, spec, context);
    return { value: await fitPiece(sourceOf(session, work.table), spec, piece, options), paths: [] };
  });
}

async function optionsFor(
  session: Session,
  request: StepRequest,
  { target }: TrainSpec,
  { memoryBytes, onProgress, childJobs }: TaskContext,
): Promise<TrainOptions & { preparer?: StepPreparer }> {
  const preparer =
    request.steps.length > 0
      ? new StepPreparer(session, request, await ModelStepPlan.of(session, request, target))
      : undefined;
  return {
    memoryBudgetBytes: memoryBytes * TRAINING_MEMORY_SHARE,
    onProgress,
    preparer,
    childJobs,
    spills: spillsIn(session),
  };
}
