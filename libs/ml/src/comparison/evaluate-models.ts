import { type EvaluateResult, type EvaluateSpec, findColumn, type ModelEvaluation } from '#contract';
import type { FrameSource } from '../frame.js';
import { classificationMetrics } from '../metrics/classification-metrics.js';
import { regressionMetrics } from '../metrics/regression-metrics.js';
import type { EvaluatedModel } from './evaluated-model.js';
import { modelLabel } from './check-evaluate-spec.js';
import { compareModels, type ScoredWithMetrics } from './compare-models.js';
import { modelWarnings, rowWarnings } from './evaluation-warnings.js';
import { heldOutRows } from './held-out-rows.js';
import { LabelSet } from './label-set.js';
import { readGroundTruth } from './ground-truth.js';
import { scoreModel } from './score-model.js';

export interface EvaluateOptions {
  /** How much of the models' outputs may stay in memory between passes. It changes only the speed. */
  memoryBudgetBytes: number;
  onProgress: (fraction: number) => void;
}

/** Scores the models on the same rows of the raw source, and compares each with the first. */
export async function evaluateModels(
  spec: EvaluateSpec,
  source: FrameSource,
  evaluatedModels: readonly EvaluatedModel[],
  { memoryBudgetBytes, onProgress }: EvaluateOptions,
): Promise<EvaluateResult> {
  const predictors = evaluatedModels.map(({ predictor }) => predictor);
  const [{ task, target }] = predictors;
  const column = findColumn(source.columns, spec.target ?? target ?? '', 'target');
  const labels = task === 'CLASSIFICATION' ? new LabelSet(predictors) : null;
  const heldOut = spec.rows === 'HELD_OUT' ? await heldOutRows(source, evaluatedModels) : undefined;
  const truth = await readGroundTruth(source, column, labels, heldOut?.mask);
  const warnings = rowWarnings(truth, heldOut?.splitsDiffer ?? false);

  // A third each for the first model's outputs, the current model's outputs, and the scores being ranked.
  const budgetBytes = memoryBudgetBytes / 3;
  const models: ModelEvaluation[] = [];
  let first: ScoredWithMetrics | undefined;
  for (const [index, evaluated] of evaluatedModels.entries()) {
    const { notes, ...scored } = scoreModel(evaluated, truth, labels, budgetBytes);
    const metrics = await (labels
      ? classificationMetrics(scored, labels.labels, budgetBytes)
      : regressionMetrics(scored));
    const withMetrics = { ...scored, metrics };
    const differences = first ? await compareModels([first, withMetrics], spec.confidence, budgetBytes) : [];
    first ??= withMetrics;
    models.push({ modelId: evaluated.id, metrics, differences });
    for (const { code, message } of [
      ...modelWarnings(spec, evaluated, labels, metrics),
      ...(evaluated.warnings ?? []),
      ...notes.warnings(),
    ])
      warnings.push({ code, message: `${modelLabel(spec, index)}: ${message}` });
    onProgress((index + 1) / evaluatedModels.length);
  }
  return {
    task,
    target: column.name,
    labels: labels?.labels ?? null,
    rowCount: truth.values.length,
    droppedRowCount: truth.droppedRowCount,
    unknownLabelRowCount: truth.unknownLabelRowCount,
    confidence: spec.confidence,
    models,
    warnings,
  };
}
