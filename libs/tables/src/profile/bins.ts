import {
  DuckDBDateValue,
  DuckDBDecimalValue,
  DuckDBTimestampValue,
  DuckDBTimeValue,
  type DuckDBValue,
} from '@duckdb/node-api';
import { floorDivide, MICROS_PER_DAY, toExactInteger } from './exact-numbers.js';

export interface Bins {
  /** As exact numbers: see exact-numbers.ts. */
  edges: (number | bigint)[];
  /** The same edges, in the column's type. */
  values: DuckDBValue[];
  /** The usual distance between edges. */
  width: number;
}

const ROUND_DIGITS = [1, 2, 5];
// Floats cannot tell the edges of narrower bins apart.
const MIN_RELATIVE_WIDTH = 1e-14;
const MIN_WIDTH = 1e-320;

const SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const CLOCK_WIDTHS = [1, 10, 100, 1e3, 1e4, 1e5, ...SECONDS.map((seconds) => seconds * 1e6)].map(BigInt);
const DAY_WIDTHS = [1n, 2n, 7n, 14n].map((days) => days * MICROS_PER_DAY);
// The calendar repeats every 400 years, which reaches the dates that a Date cannot hold.
const CYCLE_MONTHS = 4800n;
const CYCLE_MICROS = 146_097n * MICROS_PER_DAY;

/** The narrowest bins with round edges that cover the range in at most `maxBins` bins. */
export function chooseBins(min: DuckDBValue, max: DuckDBValue, maxBins: number): Bins {
  if (typeof min === 'number') return floatBins(min, max as number, maxBins);
  const [low, high] = [toExactInteger(min), toExactInteger(max)];
  const isNumber = typeof min === 'bigint' || min instanceof DuckDBDecimalValue;
  const fixedWidths = min instanceof DuckDBDateValue ? DAY_WIDTHS : [...CLOCK_WIDTHS, ...DAY_WIDTHS];
  const years = roundWidths(8).map((count) => count * 12n);
  let edges = cover(low, high, isNumber ? roundWidths(39) : fixedWidths, maxBins);
  if (edges.length === 0)
    edges = cover(monthOf(low), monthOf(high), [1n, 3n, 6n, ...years], maxBins).map(startOfMonth);
  return {
    edges,
    values: edges.map((edge) => valueAt(edge, min)),
    width: Number(edges[edges.length - 1] - edges[0]) / (edges.length - 1),
  };
}

function floatBins(min: number, max: number, maxBins: number): Bins {
  if (min === max) return { edges: [min, max], values: [min, max], width: 1 };
  const minWidth = Math.max(
    max / maxBins - min / maxBins,
    Math.max(-min, max) * MIN_RELATIVE_WIDTH,
    MIN_WIDTH,
  );
  for (let exponent = Math.floor(Math.log10(minWidth)); ; exponent++) {
    for (const digit of ROUND_DIGITS) {
      // From text, so that an edge is the float nearest to 0.3 and not 3 × 0.1.
      const edgeAt = (index: number): number =>
        Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(`${index * digit}e${exponent}`)));
      const width = edgeAt(1);
      let first = Math.round(min / width);
      while (edgeAt(first) > min) first--;
      while (edgeAt(first + 1) <= min) first++;
      if (edgeAt(first + maxBins) < max) continue;
      const edges = [edgeAt(first)];
      while (edges[edges.length - 1] < max) edges.push(edgeAt(first + edges.length));
      return { edges, values: edges, width };
    }
  }
}

function roundWidths(powers: number): bigint[] {
  return Array.from({ length: powers }, (_unused, power) =>
    ROUND_DIGITS.map((digit) => BigInt(digit) * 10n ** BigInt(power)),
  ).flat();
}

/** The edges for the first width that is wide enough, or none. */
function cover(low: bigint, high: bigint, widths: readonly bigint[], maxBins: number): bigint[] {
  const binCount = (width: bigint): number => Number(floorDivide(high, width) - floorDivide(low, width)) + 1;
  const width = widths.find((candidate) => binCount(candidate) <= maxBins);
  if (width === undefined) return [];
  return Array.from(
    { length: binCount(width) + 1 },
    (_unused, at) => (floorDivide(low, width) + BigInt(at)) * width,
  );
}

/** Months since the start of year 0. */
function monthOf(micros: bigint): bigint {
  const cycles = floorDivide(micros, CYCLE_MICROS);
  const date = new Date(Number((micros - cycles * CYCLE_MICROS) / 1000n));
  return cycles * CYCLE_MONTHS + BigInt(date.getUTCFullYear() * 12 + date.getUTCMonth());
}

function startOfMonth(month: bigint): bigint {
  const sinceEpoch = month - 1970n * 12n;
  const millis = Date.UTC(1970, Number(sinceEpoch % CYCLE_MONTHS));
  return (sinceEpoch / CYCLE_MONTHS) * CYCLE_MICROS + BigInt(millis) * 1000n;
}

function valueAt(exact: bigint, like: DuckDBValue): DuckDBValue {
  if (like instanceof DuckDBDecimalValue) return new DuckDBDecimalValue(exact, like.width, like.scale);
  if (like instanceof DuckDBDateValue) return new DuckDBDateValue(Number(exact / MICROS_PER_DAY));
  if (like instanceof DuckDBTimestampValue) return new DuckDBTimestampValue(exact);
  return like instanceof DuckDBTimeValue ? new DuckDBTimeValue(exact) : exact;
}
