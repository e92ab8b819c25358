import { mersenne } from 'pure-rand/generator/mersenne';

/** Seeded random choices. */
export class Draws {
  private readonly generator: ReturnType<typeof mersenne>;

  constructor(seed: number) {
    this.generator = mersenne(seed);
  }

  /** A whole number from 0 to `count - 1`. Scaling is cheaper than rejection, and its bias is `count / 2^32`. */
  below(count: number): number {
    return ((this.generator.next() >>> 0) * 2 ** -32 * count) | 0;
  }

  /** A stream of its own for each tree, so that no tree depends on how many draws another took. */
  fork(): Draws {
    return new Draws(this.nextSeed());
  }

  nextSeed(): number {
    return this.generator.next();
  }

  /** Swaps one of the items from `at` on into that place, and returns it: one step of a shuffle. */
  pick(items: Int32Array, at: number): number {
    const other = at + this.below(items.length - at);
    const item = items[other];
    items[other] = items[at];
    return (items[at] = item);
  }
}
