import type { Column } from '#contract';
import type { Session } from '../engine/session.js';
import { type Finding, percent } from './findings.js';
import type { Counts } from './paired-frequencies.js';
import { SHARE_OF_EMPTY_BIN, stabilityIndex } from './stability.js';

/** The categories that have `size` rows in the two tables together, and how many of them one table has alone. */
interface SizeGroup {
  size: number;
  categories: number;
  alone: Counts;
  /** How many of them have exactly one row in the other table. */
  onceInOther: Counts;
}

const SIDES = [
  ['count', 'NEW_CATEGORIES', 'of the values are new to the reference'],
  ['referenceCount', 'VANISHED_CATEGORIES', 'of the reference’s values no longer occur'],
] as const;
// Integers may be codes or amounts. A few new amounts, such as changed prices, are no drift.
const MIN_INTEGER_EXCESS = 0.2;
const CHERNOFF_STEPS = 60;

export const hasCategories = ({ type }: Column): boolean => type === 'STRING' || type === 'INTEGER';

/**
 * Tests for more rows in one table's own categories than chance would put there. Two samples of an id-like or
 * long-tailed column differ in many categories, so the share alone says nothing.
 */
export async function findTurnover(
  session: Session,
  batch: readonly Column[],
  totals: readonly Counts[],
  minExcess: number = 0,
): Promise<Finding[][]> {
  const groups = batch.map((): SizeGroup[] => []);
  const rows = await session.rows<[number, ...bigint[]]>(
    `SELECT c, n + r, count(*), ${['r = 0', 'n = 0', 'r = 1', 'n = 1'].map((test) => `count(*) FILTER (${test})`).join(', ')}
    FROM paired GROUP BY ALL ORDER BY ALL`,
  );
  for (const [c, ...counts] of rows) {
    const [size, categories, added, gone, onceBefore, onceNow] = counts.map(Number);
    const alone = { count: added, referenceCount: gone };
    groups[c].push({ size, categories, alone, onceInOther: { count: onceBefore, referenceCount: onceNow } });
  }
  const needed = Math.max(minExcess, batch[0].type === 'INTEGER' ? MIN_INTEGER_EXCESS : 0);
  return groups.map((sizes, c) =>
    SIDES.flatMap(([side, code, meaning]): Finding[] => {
      const [own, all] = [totals[c][side], totals[c].count + totals[c].referenceCount];
      if (own === 0 || own === all) return [];
      const logChances = logChancesOfBeingAlone(sizes, own, all);
      const observed = sizes.reduce((sum, { size, alone }) => sum + size * alone[side], 0);
      // Good and Turing: an unseen category is as likely as one that was seen once.
      const singletons = sizes.reduce((sum, { onceInOther }) => sum + onceInOther[side], 0);
      const expected = (own * singletons) / (all - own);
      if (observed - expected <= needed * own) return [];
      const byChance = expected < SHARE_OF_EMPTY_BIN * own ? 0 : expected;
      const bins = [
        { count: observed, referenceCount: byChance },
        { count: own - observed, referenceCount: own - byChance },
      ];
      return [
        {
          code,
          message: `${percent(observed / own)} ${meaning}, where chance would give ${percent(byChance / own)}.`,
          psi: stabilityIndex(bins, { count: own, referenceCount: own }),
          pValue: tailBound(sizes, logChances, observed),
        },
      ];
    }),
  );
}

/** For each size, the logarithm of the chance that all of a category's rows fall among `own` of `all` rows. */
function logChancesOfBeingAlone(sizes: readonly SizeGroup[], own: number, all: number): number[] {
  let [logChance, drawn] = [0, 0];
  return sizes.map(({ size }) => {
    if (size > own) return -Infinity;
    for (; drawn < size; drawn++) logChance += Math.log((own - drawn) / (all - drawn));
    return logChance;
  });
}

/**
 * Chernoff's bound on the chance of so many rows, if rows were dealt to the tables at random. The categories
 * compete for rows (they are negatively associated), so treating them as independent can only raise the bound.
 */
function tailBound(sizes: readonly SizeGroup[], logChances: readonly number[], observed: number): number {
  const logBound = (t: number): number =>
    sizes.reduce((sum, { size, categories }, at) => {
      const [absent, present] = [Math.log1p(-Math.exp(logChances[at])), logChances[at] + t * size];
      return (
        sum + categories * (Math.max(absent, present) + Math.log1p(Math.exp(-Math.abs(absent - present))))
      );
    }, -t * observed);
  let lowest = 0;
  for (let step = 0; step < CHERNOFF_STEPS; step++) lowest = Math.min(lowest, logBound(10 * 0.75 ** step));
  return Math.exp(lowest);
}
