import type { DriftReason } from '#contract';

/** A difference between the tables, which is drift if it is both large and unlikely by chance. */
export type Finding = DriftReason & { psi: number; pValue: number };

export function percent(share: number): string {
  // Two digits of a small share, and never 100% for less than all.
  const rounded = share < 0.1 ? Number((share * 100).toPrecision(2)) : Math.round(share * 100);
  return `${rounded === 100 && share < 1 ? Math.floor(share * 10_000) / 100 : rounded}%`;
}
