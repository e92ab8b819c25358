// The special functions take 0.1 s to load, so they are imported only when needed.

/** A two-sided p-value, computed from the tail directly so that tiny values stay precise. */
export type PValueOf = (statistic: number) => number;

export async function normalPValue(): Promise<PValueOf> {
  const { default: erfc } = await import('@stdlib/math-base-special-erfc');
  return (z) => erfc(Math.abs(z) / Math.SQRT2);
}

export async function studentPValue(degreesOfFreedom: number): Promise<PValueOf> {
  const { default: betainc } = await import('@stdlib/math-base-special-betainc');
  return (t) =>
    Math.abs(t) < 1
      ? 1 - betainc((t * t) / (degreesOfFreedom + t * t), 0.5, degreesOfFreedom / 2)
      : betainc(degreesOfFreedom / (degreesOfFreedom + t * t), degreesOfFreedom / 2, 0.5);
}
