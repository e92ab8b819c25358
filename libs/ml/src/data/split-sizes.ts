import { AssayError, type Validation } from '#contract';
import { range, sum } from '../numbers.js';
import { counted } from '../warnings.js';

const DEFAULT_TEST_FRACTION = 0.2;
const MIN_TRAINING_ROWS = 2;

/** How many rows to hold out. Throws when the rows cannot be split as asked. */
export function testRowCount(
  rowCount: number,
  { testFraction = DEFAULT_TEST_FRACTION, folds }: Validation,
): number {
  const rows = `${counted(rowCount, 'usable row')}`;
  if (rowCount < MIN_TRAINING_ROWS) {
    throw new AssayError('TOO_FEW_ROWS', `The dataset has ${rows}; training needs at least 2. Add rows.`);
  }
  const exactTestCount = rowCount * testFraction;
  const testCount = Math.round(exactTestCount);
  const trainCount = rowCount - testCount;
  if ((testFraction > 0 && exactTestCount < 1 - 1e-9) || trainCount < MIN_TRAINING_ROWS) {
    throw new AssayError(
      'TOO_FEW_ROWS',
      `${rows} are too few to split at validation.testFraction ${testFraction}, which must leave ` +
        '1 to test and 2 to train on. Add rows, or set validation.testFraction to 0.',
    );
  }
  if (folds && (trainCount < folds || trainCount - Math.ceil(trainCount / folds) < MIN_TRAINING_ROWS)) {
    throw new AssayError(
      'TOO_FEW_ROWS',
      `${trainCount} training rows are too few for ${folds} folds. Add rows, or lower or omit validation.folds.`,
    );
  }
  return testCount;
}

/** Whether every fold will have two classes to train on. */
export const canFold = (strata: readonly number[]): boolean =>
  strata.length === 1 || strata.filter((rows) => rows >= 2).length >= 2;

/** Divides `count` held-out rows among the classes by largest remainder. Each class keeps a row to train on. */
export function stratifiedQuotas(strata: readonly number[], count: number): number[] {
  const rowCount = sum(strata);
  const exactQuotas = strata.map((rows) => (rows * count) / rowCount);
  const quotas = exactQuotas.map(Math.floor);
  const remainder = (stratum: number): number => exactQuotas[stratum] - quotas[stratum];
  for (let left = count - sum(quotas); left > 0; left--) {
    const open = range(strata.length).filter((stratum) => quotas[stratum] < strata[stratum] - 1);
    quotas[open.reduce((best, stratum) => (remainder(stratum) > remainder(best) ? stratum : best))]++;
  }
  return quotas;
}

export function testQuotas(strata: readonly number[], validation: Validation): number[] {
  const rowCount = sum(strata);
  const testCount = testRowCount(rowCount, validation);
  if (rowCount - testCount < strata.length) {
    throw new AssayError(
      'TOO_FEW_ROWS',
      `Holding out ${testCount} of ${rowCount} rows leaves too few to train on each of ${strata.length} classes. ` +
        'Add rows, or lower validation.testFraction.',
    );
  }
  const quotas = stratifiedQuotas(strata, testCount);
  if (validation.folds && !canFold(strata.map((rows, stratum) => rows - quotas[stratum]))) {
    throw new AssayError(
      'TOO_FEW_ROWS',
      'Cross-validation needs two classes with at least 2 training rows each. Add rows, or omit validation.folds.',
    );
  }
  return quotas;
}
