import { Moments, sum } from '../numbers.js';

/** For each value of a feature, the targets of its rows. */
type Groups = readonly number[][];

/** The share of the errors of guessing that a leak may still make. */
const TOLERATED = { errors: 0.01, variance: 0.001 };
const LEAST_RANK_CORRELATION = 0.999;
/** With fewer rows off the commonest value, a perfect match may be chance. */
const FEWEST_TELLING_ROWS = 10;

/** The groups come in the order of the values. */
export function groupByValue(
  values: Float64Array | Int32Array,
  target: Float64Array,
): { present: Groups; missing: number[] } {
  const groups = new Map<number, number[]>();
  values.forEach((value, row) => groups.get(value)?.push(target[row]) ?? groups.set(value, [target[row]]));
  const missing = groups.get(NaN) ?? [];
  groups.delete(NaN);
  return {
    present: Array.from(Float64Array.from(groups.keys()).sort(), (key) => groups.get(key) ?? []),
    missing,
  };
}

/** A value that occurs once shows nothing, so its row is judged against a plain guess. */
export function determinesClass(groups: Groups): boolean {
  const guess = commonest(groups.flat());
  const errors = sum(
    groups.map((group) => (group.length === 1 ? Number(group[0] !== guess.value) : commonest(group).others)),
  );
  return guess.others >= FEWEST_TELLING_ROWS && errors <= TOLERATED.errors * guess.others;
}

export function determinesValue(groups: Groups): boolean {
  const all = groups.flat();
  const whole = momentsOf(all);
  const left = sum(
    groups.map((group) => (group.length === 1 ? (group[0] - whole.mean) ** 2 : momentsOf(group).scatter)),
  );
  return left < TOLERATED.variance * whole.scatter && commonest(all).others >= FEWEST_TELLING_ROWS;
}

/** Whether each class has a range of the feature to itself. */
export function separatesClasses(groups: Groups): boolean {
  const guess = commonest(groups.flat());
  const winners = groups.map(commonest);
  const runs = winners.filter(({ value }, index) => value !== winners[index - 1]?.value).length;
  const errors =
    sum(winners.map(({ others }) => others)) + runs - new Set(winners.map(({ value }) => value)).size;
  return guess.others >= FEWEST_TELLING_ROWS && errors <= TOLERATED.errors * guess.others;
}

/** Whether the feature is a monotone function of the target, be it in steps or with a little noise. */
export function ordersValue(groups: Groups): boolean {
  const all = groups.flat();
  const largest = Math.max(...groups.map(({ length }) => length));
  if (Math.min(all.length - largest, commonest(all).others) < FEWEST_TELLING_ROWS) return false;
  const [lows, highs] = [Math.min, Math.max].map((end) => groups.map((group) => end(...group)));
  const rises = lows.slice(1).every((low, index) => low >= highs[index]);
  const falls = highs.slice(1).every((high, index) => high <= lows[index]);
  // Among very few values of the target, ranges that only touch are common.
  const isSpread = new Set(all).size > FEWEST_TELLING_ROWS;
  return (isSpread && (rises || falls)) || Math.abs(rankCorrelation(groups, all)) >= LEAST_RANK_CORRELATION;
}

function rankCorrelation(groups: Groups, all: readonly number[]): number {
  const middle = (all.length - 1) / 2;
  const sorted = Float64Array.from(all).sort();
  const ranks = new Map<number, number>();
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    while (sorted[last + 1] === sorted[first]) last++;
    ranks.set(sorted[first], (first + last) / 2 - middle);
  }
  let [passed, products, featureSquares, targetSquares] = [0, 0, 0, 0];
  for (const group of groups) {
    const featureRank = passed + (group.length - 1) / 2 - middle;
    passed += group.length;
    for (const value of group) {
      const targetRank = ranks.get(value) ?? 0;
      products += featureRank * targetRank;
      featureSquares += featureRank ** 2;
      targetSquares += targetRank ** 2;
    }
  }
  return products / Math.sqrt(featureSquares * targetSquares);
}

function commonest(values: readonly number[]): { value: number; others: number } {
  if (values.length === 1) return { value: values[0], others: 0 };
  const counts = new Map<number, number>();
  let [value, most] = [NaN, 0];
  for (const one of values) {
    const count = (counts.get(one) ?? 0) + 1;
    counts.set(one, count);
    if (count > most) [value, most] = [one, count];
  }
  return { value, others: values.length - most };
}

function momentsOf(values: readonly number[]): Moments {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  return moments;
}
