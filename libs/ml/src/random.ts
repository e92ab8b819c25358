import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { mersenne } from 'pure-rand/generator/mersenne';

/**
 * The library's seeded random numbers, from a Mersenne Twister. A seed must always give the same model, and
 * each method consumes the stream differently, so a caller cannot swap one method for another.
 */
export class Random {
  private readonly generator: ReturnType<typeof mersenne>;

  constructor(seed: number) {
    this.generator = mersenne(seed);
  }

  /** A uniform integer from 0 to `limit - 1`. */
  nextInt(limit: number): number {
    return uniformInt(this.generator, 0, limit - 1);
  }

  /** Like `nextInt`, for hot loops. It scales instead of rejecting, with a bias of `limit / 2^32`. */
  fastInt(limit: number): number {
    return ((this.generator.next() >>> 0) * 2 ** -32 * limit) | 0;
  }

  /** At least 0, and less than 1. */
  nextFloat(): number {
    return uniformFloat64(this.generator);
  }

  /** `count` distinct integers below `limit`, by Floyd's algorithm, whose cost does not depend on the limit. */
  sample(count: number, limit: number): Set<number> {
    const chosen = new Set<number>();
    for (let top = limit - count; top < limit; top++) {
      const pick = this.nextInt(top + 1);
      chosen.add(chosen.has(pick) ? top : pick);
    }
    return chosen;
  }

  /** One step of a Fisher-Yates shuffle: swaps a random item from `at` onwards into `at`, and returns it. */
  shuffleStep(items: Int32Array, at: number): number {
    const other = at + this.fastInt(items.length - at);
    const item = items[other];
    items[other] = items[at];
    return (items[at] = item);
  }

  /** An independent stream, so that one tree does not depend on how many numbers another consumed. */
  fork(): Random {
    return new Random(this.nextSeed());
  }

  nextSeed(): number {
    return this.generator.next();
  }
}
