import { ALGORITHM_NAMES, paramTableOf } from '#contract';
import { estimatorFor } from '../../src/estimators/registry.js';
import { withDefaults } from '../../src/spec/parameters.js';
import { times } from '../support/tables.js';

/** Columns of raw numbers and of codes, as one batch. */
export function batchOf({ numbers = [], codes = [], target = [] }, from = 0, to = Infinity) {
  const cut = (columns) => columns.flatMap((column) => column.slice(from, to));
  return {
    rowCount: cut([numbers[0] ?? codes[0]]).length,
    numbers: Float64Array.from(cut(numbers)),
    codes: Int32Array.from(cut(codes)),
    target: Float64Array.from(cut([target])),
  };
}

/** Fits an estimator straight on batches. Every categorical feature has one code that no row uses. */
export async function fitOn(
  estimator,
  table,
  params = {},
  { classCount = 0, weights = null, seed = 1 } = {},
) {
  const { numbers = [], codes = [], target } = table;
  const design = {
    numericCount: numbers.length,
    categoryCounts: codes.map((column) => Math.max(...column) + 2),
    terms: [],
  };
  const data = {
    design,
    seed,
    rowCount: target.length,
    labels: classCount ? times(classCount, String) : null,
    classWeights: weights && Float64Array.from(weights),
    batches: times(Math.ceil(target.length / 1000), (at) => batchOf(table, at * 1000, (at + 1) * 1000)),
  };
  const algorithm = ALGORITHM_NAMES.find((name) => estimatorFor(name) === estimator);
  const allParams = withDefaults(params, paramTableOf(algorithm));
  const { state, details, predictTraining } = await estimator.fit(data, allParams, () => undefined);
  const outputs = (rows) => estimator.predict(state, design, batchOf(rows));
  return {
    state,
    design,
    outputs,
    predictTraining,
    summary: details?.trees,
    estimatedBytes: estimator.estimateBytes(data, allParams),
    predict: (rows) => [...outputs(rows).predictions],
  };
}

export const closeTo = (values, digits = 9) => Array.from(values, (value) => expect.closeTo(value, digits));
