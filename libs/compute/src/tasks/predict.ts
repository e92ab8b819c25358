import { AssayError, type Prediction, type Predictions, quoteAll, type Row } from '#contract';
import { PredictionNotes } from '#ml';
import { tableOfRows } from '#tables';
import { preparedSource, storedStepsOf, textInputsOf, withTextCells } from '../model-steps/index.js';
import { openModel } from '../open-model.js';
import type { TaskContext } from '../task-context.js';

export interface PredictWork {
  modelPath: string;
  explain?: boolean;
}

export async function predictRows(
  { modelPath, rows, explain }: PredictWork & { rows: Row[] },
  context: TaskContext,
): Promise<Predictions> {
  const predictor = await openModel(modelPath);
  const names = storedStepsOf(predictor)?.inputs.map((column) => column.name);
  if (!names || rows.length === 0) return predictor.predictRows(rows, { explain });
  rows.forEach((row, index) => {
    const absent = names.filter((name) => !Object.hasOwn(row, name));
    if (absent.length > 0)
      throw new AssayError(
        'MISSING_COLUMN',
        `rows[${index}] lacks ${quoteAll(absent)}. Give each, as null if it is unknown.`,
      );
  });
  return context.withSession([], async (session) => {
    const given = withTextCells(rows, textInputsOf(predictor));
    const { source } = await preparedSource(
      session,
      predictor,
      await tableOfRows(session, names, given.rows),
    );
    const notes = new PredictionNotes();
    const predictions: Prediction[] = [];
    for await (const frame of source.read(predictor.requestFor(source.columns))) {
      predictions.push(...predictor.predictRecords(frame, notes, { explain }));
    }
    return { predictions, warnings: [...given.warnings, ...notes.warnings()] };
  });
}
