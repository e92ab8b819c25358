import { type EvaluateSpec, type Metrics, quoteAll, type Warning } from '#contract';
import type { Label } from '../data/labels.js';
import { counted } from '../warnings.js';
import type { EvaluatedModel } from './evaluated-model.js';
import type { LabelSet } from './label-set.js';
import type { GroundTruth } from './ground-truth.js';

/** Clients depend on these: add, never rename. */
type WarningCode = 'DIFFERENT_SPLITS' | 'MISSING_TARGET' | 'SCORED_ON_TRAINING_ROWS' | 'UNKNOWN_LABELS';

const warning = (code: WarningCode, message: string): Warning => ({ code, message });

export function rowWarnings(truth: GroundTruth, splitsDiffer: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (splitsDiffer) {
    const message =
      'The models held out different rows, and only those that all of them held out were scored. ' +
      'Train them with the same validation.seed and validation.testFraction to use more.';
    warnings.push(warning('DIFFERENT_SPLITS', message));
  }
  if (truth.droppedRowCount > 0) {
    const message = `Left out ${counted(truth.droppedRowCount, 'row')} whose target is missing or not finite.`;
    warnings.push(warning('MISSING_TARGET', message));
  }
  if (truth.unknownLabelRowCount > 0) {
    const message =
      `Left out ${counted(truth.unknownLabelRowCount, 'row')} of a class that no model knows, such as ` +
      `${quoteAll(truth.unknownLabels)}. Every model would get those wrong, so the metrics are too optimistic.`;
    warnings.push(warning('UNKNOWN_LABELS', message));
  }
  return warnings;
}

export function modelWarnings(
  { rows }: EvaluateSpec,
  { predictor, wasTrainedOnIt, validation }: EvaluatedModel,
  labels: LabelSet | null,
  { classes }: Metrics,
): Warning[] {
  const warnings: Warning[] = [];
  if (wasTrainedOnIt && rows === 'ALL') {
    const fix = validation.testFraction === 0 ? 'Use' : 'Set rows to HELD_OUT, or use';
    const message = `It was scored on rows that it trained on, so its metrics are too optimistic. ${fix} other data.`;
    warnings.push(warning('SCORED_ON_TRAINING_ROWS', message));
  }
  const known = new Set(predictor.labels?.map((label) => labels?.indexOf(label as Label)));
  const unknown = (classes ?? []).filter(({ rowCount }, index) => rowCount > 0 && !known.has(index));
  if (unknown.length > 0) {
    const names = quoteAll(unknown.map(({ label }) => String(label)));
    warnings.push(warning('UNKNOWN_LABELS', `It does not know ${names}. Those rows count as its errors.`));
  }
  return warnings;
}
