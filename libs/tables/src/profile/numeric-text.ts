import type { Column } from '#contract';
import type { Engine } from '../engine/engine.js';

/** How many of a text column's values read as numbers. */
export interface NumericTextCounts {
  count: number;
  whole: number;
  /** Those that a cast would change, because they have leading zeros or too many digits. */
  codes: number;
}

const NUMBER = String.raw` *[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)? *`;
const WHOLE = String.raw` *[+-]?\d+ *`;
const CODE = String.raw` *[+-]?(0\d.*|\d{19,} *)`;

export async function countNumericText(
  engine: Engine,
  batch: readonly Column[],
): Promise<NumericTextCounts[]> {
  const matching = (pattern: string): string => `sum(n) FILTER (regexp_full_match(v, '${pattern}'))`;
  // The pattern rejects most text faster than a failing cast does.
  const rows = await engine.rows<[number, bigint | null, bigint | null, bigint | null]>(`
    SELECT c, sum(n), ${[WHOLE, CODE].map(matching).join(', ')} FROM frequencies
    WHERE CASE WHEN regexp_full_match(v, '${NUMBER}') THEN isfinite(TRY_CAST(v AS DOUBLE)) END GROUP BY c`);
  const numericText = batch.map((): NumericTextCounts => ({ count: 0, whole: 0, codes: 0 }));
  for (const [c, count, whole, codes] of rows) {
    numericText[c] = { count: Number(count), whole: Number(whole), codes: Number(codes) };
  }
  return numericText;
}
