import {
  AssayError,
  type Column,
  type Dataset,
  type EvaluateSpec,
  findColumn,
  isNumeric,
  type Model,
  quote,
} from '#contract';
import { checkPredictColumns } from '../model/check-predict-columns.js';

/** Rejects a spec that the models' reports and the dataset's schema show to be invalid, without reading any rows. */
export function checkEvaluateSpec(spec: EvaluateSpec, models: readonly Model[], dataset: Dataset): void {
  const [first] = models;
  models.forEach((model, index) => {
    try {
      checkComparable(spec, model, first);
      checkPredictColumns(model.inputs, dataset.columns);
      if (spec.rows === 'HELD_OUT') checkHeldOut(model, dataset);
    } catch (error) {
      if (!(error instanceof AssayError)) throw error;
      throw new AssayError(error.code, `${modelLabel(spec, index)}: ${error.message}`);
    }
  });
  checkTarget(findColumn(dataset.columns, spec.target ?? first.target ?? '', 'target'), first);
  if (dataset.rowCount === 0) {
    throw new AssayError('TOO_FEW_ROWS', 'The dataset has no rows to score. Choose one that has.');
  }
}

/** How a message names one of the spec's models. */
export const modelLabel = ({ models }: EvaluateSpec, index: number): string =>
  `models[${index}] (${quote(models[index])})`;

const invalid = (message: string): AssayError => new AssayError('INVALID_PARAMETER', message);

function checkComparable(spec: EvaluateSpec, model: Model, first: Model): void {
  if (model.target === null) {
    throw invalid(`${model.algorithm} has no target to be scored against. Use a predict job instead.`);
  }
  if (model.task !== first.task) {
    throw invalid(`It does ${model.task}, but the first model does ${first.task}. Evaluate them separately.`);
  }
  if (spec.target === undefined && model.target !== first.target) {
    throw invalid(
      `It predicts ${quote(model.target)}, but the first model predicts ${quote(first.target ?? '')}. ` +
        'Evaluate them separately, or set target if both mean the same.',
    );
  }
}

function checkHeldOut(model: Model, dataset: Dataset): void {
  if (model.datasetId !== dataset.id) {
    throw invalid(
      `It was trained on ${model.datasetId}, so it held out no rows of this dataset. ` +
        'Evaluate it on that one, or set rows to ALL.',
    );
  }
  if (model.metrics.test === null) {
    throw invalid('It held out no rows. Train it with validation.testFraction above 0, or set rows to ALL.');
  }
}

function checkTarget({ name, type }: Column, { task }: Model): void {
  if (task === 'REGRESSION' ? isNumeric(type) || type === 'BOOLEAN' : type !== 'LIST') return;
  const wanted = task === 'REGRESSION' ? 'numbers' : 'single classes';
  throw new AssayError(
    'WRONG_COLUMN_TYPE',
    `target: ${quote(name)} is ${type}, but the models predict ${wanted}. Convert it, or name another column.`,
  );
}
