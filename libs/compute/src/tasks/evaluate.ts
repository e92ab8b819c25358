import { readFile } from 'node:fs/promises';
import type { EvaluateResult, EvaluateSpec, Validation } from '#contract';
import { type EvaluatedModel, evaluateModels, loadModel } from '#ml';
import { pathsOf } from '#tables';
import { sourceOf } from '../frame-source.js';
import { type GivenTable, preparedSource, withTextColumns } from '../model-steps/index.js';
import type { TaskContext } from '../task-context.js';

// Less than training takes, since the true values and the ranked scores come on top of it.
const OUTPUTS_MEMORY_SHARE = 0.2;

export interface EvaluateWork {
  spec: EvaluateSpec;
  table: GivenTable;
  models: { id: string; path: string; wasTrainedOnIt: boolean; validation: Validation }[];
}

export function evaluate(
  { spec, table, models }: EvaluateWork,
  context: TaskContext,
): Promise<EvaluateResult> {
  return context.withSession(pathsOf(table), async (session) => {
    const candidates: EvaluatedModel[] = [];
    for (const { path, ...model } of models) {
      const predictor = loadModel(await readFile(path));
      candidates.push({ ...model, predictor, ...(await preparedSource(session, predictor, table)) });
    }
    const classes = candidates.flatMap(
      ({ predictor }) => (predictor.targetType === 'STRING' ? predictor.labels : null) ?? [],
    );
    const name = spec.target ?? candidates[0].predictor.target ?? '';
    const known = classes.length > 0 ? [{ name, texts: [...new Set(classes.map(String))] }] : [];
    // A model's own target decides which rows it held out.
    const targets = table.columns.filter((column) =>
      candidates.some(({ predictor }) => predictor.target === column.name),
    );
    const truth = await withTextColumns(session, table, known, spec.rows === 'HELD_OUT' ? targets : []);
    const result = await evaluateModels(spec, sourceOf(session, truth.table), candidates, {
      memoryBudgetBytes: context.memoryBytes * OUTPUTS_MEMORY_SHARE,
      onProgress: context.onProgress,
    });
    return { ...result, warnings: [...truth.warnings, ...result.warnings] };
  });
}
