import { AssayError, type Prediction, type Predictions, quoteAll, type Row } from '#contract';
import { PredictionNotes } from '#ml';
import { addColumns, type LocalTable, pathsOf, preview, tableOfRows } from '#tables';
import { preparedSource, storedStepsOf } from '../model-steps/index.js';
import { openModel } from '../open-model.js';
import type { TaskContext } from '../task-context.js';
import type { TableOutput } from './transform.js';

interface PredictWork {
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
    const source = await preparedSource(session, predictor, await tableOfRows(session, names, rows));
    const notes = new PredictionNotes();
    const predictions: Prediction[] = [];
    for await (const frame of source.read(predictor.requestFor(source.columns))) {
      predictions.push(...predictor.answer(frame, notes, { explain }));
    }
    return { predictions, warnings: notes.warnings() };
  });
}

/** The table with the model's outputs as further columns. It streams, a chunk at a time. */
export async function predictTable(
  { modelPath, table, explain }: PredictWork & { table: LocalTable },
  context: TaskContext,
): Promise<TableOutput> {
  const predictor = await openModel(modelPath);
  const notes = new PredictionNotes();
  // A stored column cannot say how wide a DECIMAL label is, so those come back as FLOAT.
  const added = predictor
    .outputColumns({ explain })
    .map((column) => (column.type === 'DECIMAL' ? ({ ...column, type: 'FLOAT' } as const) : column));
  return context.withSession(pathsOf(table), async (session) => {
    const source = await preparedSource(session, predictor, table);
    async function* predictChunks(): AsyncGenerator<Float64Array[]> {
      let done = 0;
      for await (const frame of source.read(predictor.requestFor(source.columns))) {
        yield predictor.predictColumns(frame, notes, { explain });
        context.onProgress((done += frame.rowCount) / source.rowCount / 2);
      }
    }
    const output = await addColumns(session, table, added, predictChunks(), (written) =>
      context.onProgress((1 + written) / 2),
    );
    const warnings = [...notes.warnings(), ...output.warnings];
    return {
      table: output.table,
      result: await preview(session, output.table),
      warnings,
      isDeterministic: true,
    };
  });
}
