import { Moments } from '../numbers.js';
import { sortDoubles } from '../sort-doubles.js';

/** The targets of some rows, in groups that share a value of a feature. Each group is sorted. */
export interface Groups {
  targets: Float64Array;
  /** Where each group ends. */
  ends: number[];
}

/** A feature is a leak if its error is at most this fraction of a constant prediction's. */
const MAX_ERROR_RATIO = { errors: 0.01, variance: 0.001 };
const MIN_RANK_CORRELATION = 0.999;
/** If fewer rows than this differ from the mode, a perfect match may be chance. */
const MIN_INFORMATIVE_ROWS = 10;

/**
 * Groups the targets by feature value, in ascending order. `present` omits missing values, `all` has them as
 * a last group, and `byMissingness` has two groups: present and missing.
 */
export function groupByValue(
  values: Float64Array | Int32Array,
  target: Float64Array,
): { present: Groups; all: Groups; byMissingness: Groups; missingCount: number } {
  const sorted = sortDoubles(Float64Array.from(values));
  const presentCount = sorted.findLastIndex((value) => !Number.isNaN(value)) + 1;
  const keys = sorted.subarray(0, presentCount);
  const targets = new Float64Array(values.length);
  const filled = new Int32Array(values.length + 1);
  for (let row = 0; row < values.length; row++) {
    const start = Number.isNaN(values[row]) ? presentCount : countBelow(keys, values[row]);
    targets[start + filled[start]++] = target[row];
  }
  const missingCount = values.length - presentCount;
  const ends = endsOfRuns(keys);
  const last = missingCount > 0 ? [values.length] : [];
  const all = sortEach({ targets, ends: [...ends, ...last] });
  return {
    present: { targets: targets.subarray(0, presentCount), ends },
    all,
    byMissingness: sortEach({ targets: targets.slice(), ends: [presentCount, ...last] }),
    missingCount,
  };
}

/**
 * Whether the feature's value predicts the class. A value that occurs once proves nothing, so its row is
 * predicted as the overall mode.
 */
export function determinesClass({ targets, ends }: Groups): boolean {
  const mode = modeOf(sortedCopy(targets));
  const errors = sumOver(ends, (from, to) =>
    to - from === 1 ? Number(targets[from] !== mode.value) : modeOf(targets, from, to).others,
  );
  return mode.others >= MIN_INFORMATIVE_ROWS && errors <= MAX_ERROR_RATIO.errors * mode.others;
}

export function determinesValue({ targets, ends }: Groups): boolean {
  const { mean, sumOfSquares } = momentsOf(targets, 0, targets.length);
  const left = sumOver(ends, (from, to) =>
    to - from === 1 ? (targets[from] - mean) ** 2 : momentsOf(targets, from, to).sumOfSquares,
  );
  return (
    left < MAX_ERROR_RATIO.variance * sumOfSquares &&
    modeOf(sortedCopy(targets)).others >= MIN_INFORMATIVE_ROWS
  );
}

/** Whether each class has a range of the feature to itself. */
export function separatesClasses({ targets, ends }: Groups): boolean {
  const mode = modeOf(sortedCopy(targets));
  const seenClasses = new Set<number>();
  let previous = NaN;
  const errors = sumOver(ends, (from, to) => {
    const { value, others } = modeOf(targets, from, to);
    const comesBack = value !== previous && seenClasses.has(value);
    seenClasses.add((previous = value));
    return others + Number(comesBack);
  });
  return mode.others >= MIN_INFORMATIVE_ROWS && errors <= MAX_ERROR_RATIO.errors * mode.others;
}

/** Whether the feature is a monotone function of the target, be it in steps or with a little noise. */
export function isMonotonic(groups: Groups): boolean {
  const { targets, ends } = groups;
  const sorted = sortedCopy(targets);
  const startOf = (group: number): number => (group === 0 ? 0 : ends[group - 1]);
  const largest = ends.reduce((maxCount, end, group) => Math.max(maxCount, end - startOf(group)), 0);
  if (Math.min(targets.length - largest, modeOf(sorted).others) < MIN_INFORMATIVE_ROWS) return false;
  const rises = ends.slice(0, -1).every((end) => targets[end] >= targets[end - 1]);
  const falls = ends.slice(1).every((end, before) => targets[end - 1] <= targets[startOf(before)]);
  // Among very few values of the target, ranges that only touch are common.
  const isStepwise = (rises || falls) && endsOfRuns(sorted).length > MIN_INFORMATIVE_ROWS;
  return isStepwise || Math.abs(rankCorrelation(groups, sorted)) >= MIN_RANK_CORRELATION;
}

function rankCorrelation({ targets, ends }: Groups, sorted: Float64Array): number {
  const rankOf = (from: number, to: number): number => (from + to - sorted.length) / 2;
  const ranks = new Float64Array(sorted.length);
  const targetSquares = sumOver(
    endsOfRuns(sorted),
    (from, to) => (to - from) * (ranks[from] = rankOf(from, to)) ** 2,
  );
  const featureSquares = sumOver(ends, (from, to) => (to - from) * rankOf(from, to) ** 2);
  const products = sumOver(ends, (from, to) => {
    let total = 0;
    for (let at = from; at < to; at++) total += ranks[countBelow(sorted, targets[at])];
    return total * rankOf(from, to);
  });
  return products / Math.sqrt(featureSquares * targetSquares);
}

const sortedCopy = (values: Float64Array): Float64Array => sortDoubles(values.slice());

function sortEach(groups: Groups): Groups {
  let from = 0;
  for (const to of groups.ends) {
    if (to - from > 1) sortDoubles(groups.targets.subarray(from, to));
    from = to;
  }
  return groups;
}

function sumOver(ends: readonly number[], valueOf: (from: number, to: number) => number): number {
  return ends.reduce((total, end, group) => total + valueOf(group === 0 ? 0 : ends[group - 1], end), 0);
}

function endsOfRuns(sorted: Float64Array): number[] {
  const ends: number[] = [];
  for (let at = 1; at <= sorted.length; at++)
    if (at === sorted.length || sorted[at] !== sorted[at - 1]) ends.push(at);
  return ends;
}

function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function modeOf(sorted: Float64Array, from = 0, to = sorted.length): { value: number; others: number } {
  let value = NaN;
  let maxCount = 0;
  for (let at = from, run = 0; at < to; at++) {
    run = at > from && sorted[at] === sorted[at - 1] ? run + 1 : 1;
    if (run <= maxCount) continue;
    value = sorted[at];
    maxCount = run;
  }
  return { value, others: to - from - maxCount };
}

function momentsOf(values: Float64Array, from: number, to: number): Moments {
  const moments = new Moments();
  for (let at = from; at < to; at++) moments.add(values[at]);
  return moments;
}
