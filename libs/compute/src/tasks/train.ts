import { writeFile } from 'node:fs/promises';
import type { ModelReport, TrainSpec } from '#contract';
import { type FrameSource, trainModel } from '#ml';
import { type LocalTable, pathsOf, readColumnChunks, rowCountOf } from '#tables';
import type { TaskContext } from '../task-context.js';

// DuckDB only streams here, so it leaves most of its own share unused.
const TRAINING_MEMORY_SHARE = 0.4;

export function train(
  { table, spec }: { table: LocalTable; spec: TrainSpec },
  context: TaskContext,
): Promise<{ path: string; report: ModelReport }> {
  return context.withSession(pathsOf(table), async (session) => {
    const source: FrameSource = {
      columns: table.columns,
      rowCount: rowCountOf(table),
      read: (request) => readColumnChunks(session, table, request),
    };
    const { file, report } = await trainModel(source, spec, {
      memoryBudgetBytes: context.memoryBytes * TRAINING_MEMORY_SHARE,
      onProgress: context.onProgress,
    });
    const path = session.newPath('model');
    await writeFile(path, file);
    return { path, report };
  });
}
