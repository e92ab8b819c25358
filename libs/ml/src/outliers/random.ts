import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { mersenne } from 'pure-rand/generator/mersenne';

export class Random {
  private readonly generator: ReturnType<typeof mersenne>;

  constructor(seed: number) {
    this.generator = mersenne(seed);
  }

  below(limit: number): number {
    return uniformInt(this.generator, 0, limit - 1);
  }

  /** At least 0, and less than 1. */
  fraction(): number {
    return this.below(2 ** 30) / 2 ** 30;
  }

  /** Different numbers below `limit`, by Floyd's method, whose cost does not depend on the limit. */
  sample(count: number, limit: number): Int32Array {
    const chosen = new Set<number>();
    for (let top = limit - count; top < limit; top++) {
      const pick = this.below(top + 1);
      chosen.add(chosen.has(pick) ? top : pick);
    }
    return Int32Array.from(chosen);
  }
}
