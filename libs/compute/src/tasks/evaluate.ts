import { readFile } from 'node:fs/promises';
import type { EvaluateResult, EvaluateSpec, Validation } from '#contract';
import { type EvaluatedModel, evaluateModels, loadModel } from '#ml';
import { type LocalTable, pathsOf } from '#tables';
import { sourceOf } from '../frame-source.js';
import { preparedSource } from '../model-steps/index.js';
import type { TaskContext } from '../task-context.js';

// Less than training takes, since the true values and the ranked scores come on top of it.
const OUTPUTS_MEMORY_SHARE = 0.2;

export interface EvaluateWork {
  spec: EvaluateSpec;
  table: LocalTable;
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
      candidates.push({ ...model, predictor, source: await preparedSource(session, predictor, table) });
    }
    return evaluateModels(spec, sourceOf(session, table), candidates, {
      memoryBudgetBytes: context.memoryBytes * OUTPUTS_MEMORY_SHARE,
      onProgress: context.onProgress,
    });
  });
}
