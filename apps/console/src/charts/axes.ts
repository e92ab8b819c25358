import type { ScaleOptions } from '@observablehq/plot';
import type { ColumnType } from '#contract';
import { isTemporal, truncate } from '../text/cells.js';
import { formatTick } from '../text/numbers.js';

export function numberAxis(label: string | null): ScaleOptions {
  return { type: 'linear', label: label && truncate(label, 50), labelArrow: 'none', tickFormat: formatTick };
}

/** No tick falls between two whole numbers. */
export function integerAxis(label: string | null): ScaleOptions {
  return {
    ...numberAxis(label),
    tickFormat: (value: number) => (Number.isInteger(value) ? formatTick(value) : ''),
  };
}

/** An axis for the numbers that `positionOf` returns. */
export function axisOf(type: ColumnType, label: string | null): ScaleOptions {
  if (type === 'INTEGER') return integerAxis(label);
  if (!isTemporal(type)) return numberAxis(label);
  return { ...numberAxis(label), type: 'utc', tickFormat: type === 'TIME' ? '%H:%M' : undefined };
}

/** Names are plotted by their index, so that Plot never reads one as a colour, a number or a date. */
export function nameAxis(names: readonly string[], maxChars: number): ScaleOptions {
  const tickFormat = (index: number): string => truncate(names[index], maxChars);
  return { type: 'band', domain: names.map((_name, index) => index), label: null, tickSize: 0, tickFormat };
}

/** The margin in pixels that such an axis needs. */
export const marginFor = (names: readonly string[], maxChars: number): number =>
  16 + 6.5 * Math.min(maxChars, Math.max(0, ...names.map((name) => name.length)));
