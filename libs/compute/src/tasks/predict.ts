import { readFile } from 'node:fs/promises';
import type { Predictions, Row } from '#contract';
import { loadModel, PredictionNotes } from '#ml';
import { addColumns, type LocalTable, pathsOf, preview, readColumnChunks, rowCountOf } from '#tables';
import type { TaskContext } from '../task-context.js';
import type { TableOutput } from './transform.js';

export async function predictRows({
  modelPath,
  rows,
}: {
  modelPath: string;
  rows: Row[];
}): Promise<Predictions> {
  return loadModel(await readFile(modelPath)).predictRows(rows);
}

/** The table with a `prediction` column, and one `probability_LABEL` for each class. */
export async function predictTable(
  { modelPath, table }: { modelPath: string; table: LocalTable },
  context: TaskContext,
): Promise<TableOutput> {
  const predictor = loadModel(await readFile(modelPath));
  const { labels, targetType } = predictor;
  const notes = new PredictionNotes();
  const added = [
    // A stored column cannot say how wide a DECIMAL label is, so those come back as FLOAT.
    { name: 'prediction', type: labels && targetType !== 'DECIMAL' ? targetType : 'FLOAT', labels } as const,
    ...(labels ?? []).map((label) => ({ name: `probability_${String(label)}`, type: 'FLOAT' }) as const),
  ];
  return context.withSession(pathsOf(table), async (session) => {
    async function* predictChunks(): AsyncGenerator<Float64Array[]> {
      let done = 0;
      for await (const frame of readColumnChunks(session, table, predictor.requestFor(table.columns))) {
        const { predictions, probabilities } = predictor.predictFrame(frame, notes);
        yield [predictions, ...(probabilities ?? [])];
        context.onProgress((done += frame.rowCount) / rowCountOf(table) / 2);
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
