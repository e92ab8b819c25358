import { Random } from '../random.js';
import type { Validation } from '#contract';
import type { FrameSource } from '../frame.js';
import { isUsable, range, sum } from '../numbers.js';
import { BATCH_ROWS } from './batch.js';
import { stratifiedQuotas, testQuotas } from './split-sizes.js';
import type { Target } from './target.js';

const TEST = 0;
const DROPPED = 255;

/** Some of a source's rows. */
export interface RowSet {
  rowCount: number;
  /** Its rows within the chunk that starts at the given row of the source. */
  within(start: number, length: number): Int32Array;
}

export interface Split {
  train: RowSet;
  test: RowSet | null;
  /** The cross-validation folds of the training rows. */
  folds: { train: RowSet; test: RowSet }[];
  /** The number of training rows in each class. */
  trainStrata: number[];
  /** The number of test rows in each class. */
  testQuotas: number[];
}

type FoldOptions = Pick<Validation, 'folds' | 'seed'>;

export function splitRows(
  source: FrameSource,
  target: Target | null,
  validation: Validation,
): Promise<Split> {
  const strata = target?.strata ?? [source.rowCount];
  return assignRows(
    classesOf(source, target, null),
    source,
    strata,
    testQuotas(strata, validation),
    validation,
  );
}

/** The same split, with a stratified sample of at most `maxRows` training rows and new folds. */
export async function sampleSplit(
  source: FrameSource,
  target: Target | null,
  split: Split,
  maxRows: number,
  foldOptions: FoldOptions,
): Promise<Split> {
  const strata = split.trainStrata;
  const quotas = stratifiedQuotas(strata, Math.max(0, split.train.rowCount - maxRows));
  const sample = await assignRows(
    classesOf(source, target, split.train),
    source,
    strata,
    quotas,
    foldOptions,
  );
  return { ...sample, test: split.test, testQuotas: split.testQuotas };
}

/** The stratum of each row, or NaN for a row that is excluded. */
async function* classesOf(
  source: FrameSource,
  target: Target | null,
  among: RowSet | null,
): AsyncGenerator<Float64Array> {
  let start = 0;
  for await (const values of targetValues(source, target)) {
    const strata = target && !target.labels ? values.map((value) => (isUsable(value) ? 0 : NaN)) : values;
    const kept = among ? new Float64Array(values.length).fill(NaN) : strata;
    for (const row of among?.within(start, values.length) ?? []) kept[row] = strata[row];
    start += values.length;
    yield kept;
  }
}

async function* targetValues(source: FrameSource, target: Target | null): AsyncGenerator<Float64Array> {
  if (target) for await (const frame of source.read([target.request])) yield target.decode(frame.columns[0]);
  else
    for (let left = source.rowCount; left > 0; left -= BATCH_ROWS)
      yield new Float64Array(Math.min(left, BATCH_ROWS));
}

/**
 * Assigns each row to the test set or a fold, with probability proportional to the room left there for its
 * class. This equals a stratified shuffle with exact sizes, but takes one pass and one byte per row.
 */
async function assignRows(
  classes: AsyncIterable<Float64Array>,
  source: FrameSource,
  strata: readonly number[],
  quotas: number[],
  validation: FoldOptions,
): Promise<Split> {
  const foldCount = validation.folds ?? 1;
  const capacities = capacitiesByPart(strata, quotas, foldCount);
  const sizes = range(foldCount + 1).map((part) => sum(capacities.map((ofStratum) => ofStratum[part])));
  const left = [...strata];
  // Folds use their own generator, so that asking for them does not change the test rows.
  const [testRandom, foldRandom] = [new Random(validation.seed), new Random(~validation.seed)];
  const parts = new Uint8Array(source.rowCount).fill(DROPPED);

  const assign = (stratum: number): number => {
    const open = capacities[stratum];
    let part = TEST;
    if (open[TEST] === 0 || testRandom.nextInt(left[stratum]) >= open[TEST]) {
      let draw = foldCount === 1 ? 0 : foldRandom.nextInt(left[stratum] - open[TEST]);
      for (part = 1; draw >= open[part]; part++) draw -= open[part];
    }
    open[part]--;
    left[stratum]--;
    return part;
  };
  let start = 0;
  for await (const values of classes) {
    for (let row = 0; row < values.length; row++) {
      if (!Number.isNaN(values[row])) parts[start + row] = assign(values[row]);
    }
    start += values.length;
  }

  const folds = range(foldCount).map((fold) => fold + 1);
  const rowsOf = (wanted: number[]): RowSet => rowSet(parts, wanted, sum(wanted.map((part) => sizes[part])));
  return {
    train: rowsOf(folds),
    test: sizes[TEST] > 0 ? rowsOf([TEST]) : null,
    folds: (validation.folds ? folds : []).map((fold) => ({
      train: rowsOf(folds.filter((other) => other !== fold)),
      test: rowsOf([fold]),
    })),
    trainStrata: strata.map((rows, stratum) => rows - quotas[stratum]),
    testQuotas: quotas,
  };
}

/** For each class, its number of rows in the test set and in each fold. Remainders go to the folds round-robin. */
function capacitiesByPart(
  strata: readonly number[],
  quotas: readonly number[],
  foldCount: number,
): number[][] {
  let turn = 0;
  return strata.map((rows, stratum) => {
    const trainCount = rows - quotas[stratum];
    const folds = new Array<number>(foldCount).fill(Math.floor(trainCount / foldCount));
    for (let spare = trainCount % foldCount; spare > 0; spare--) folds[turn++ % foldCount]++;
    return [quotas[stratum], ...folds];
  });
}

function rowSet(parts: Uint8Array, wanted: readonly number[], rowCount: number): RowSet {
  const isWanted = new Uint8Array(DROPPED + 1);
  for (const part of wanted) isWanted[part] = 1;
  return {
    rowCount,
    within(start, length) {
      const rows = new Int32Array(length);
      let count = 0;
      for (let row = 0; row < length; row++) if (isWanted[parts[start + row]]) rows[count++] = row;
      return rows.subarray(0, count);
    },
  };
}
