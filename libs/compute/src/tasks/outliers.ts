import { writeFile } from 'node:fs/promises';
import type { ModelReport, OutliersStep } from '#contract';
import { type LocalTable, pathsOf } from '#tables';
import { type DetectedOutliers, detectOutliers } from '../outliers/index.js';
import type { TaskContext } from '../task-context.js';

export function outliers(
  { table, options }: { table: LocalTable; options: OutliersStep },
  context: TaskContext,
): Promise<Omit<DetectedOutliers, 'model'> & { model?: { path: string; report: ModelReport } }> {
  return context.withSession(pathsOf(table), async (session) => {
    const { model, ...detected } = await detectOutliers(session, table, options, context);
    if (!model) return detected;
    const path = session.newPath('model');
    await writeFile(path, model.file);
    return { ...detected, model: { path, report: model.report } };
  });
}
