import type { Arena } from '../kernels/arena.js';
import type { Random } from '../random.js';
import type { Tree } from './ensemble.js';
import type { Grower } from './grower.js';
import type { Objective } from './objectives.js';

/** One boosted model as it grows. It keeps the scores of all rows, and learns from those not held out. */
export class Booster {
  /** For each output and row, the sum of its leaf values so far, added as a prediction adds them. */
  readonly scores: Float64Array[];
  roundCount = 0;
  private readonly learning: Int32Array;

  constructor(
    arena: Arena,
    private readonly grower: Grower,
    private readonly objective: Objective,
    /** In order. */
    private readonly heldOut: Int32Array,
    private readonly rowFraction: number,
    private readonly random: Random,
  ) {
    const rowCount = grower.rows.length;
    this.scores = Array.from(objective.base, () => arena.doubles(rowCount));
    this.learning = new Int32Array(rowCount - heldOut.length);
    for (let row = 0, held = 0; row < rowCount; row++) {
      if (held < heldOut.length && heldOut[held] === row) held++;
      else this.learning[row - held] = row;
    }
  }

  /** Grows a tree for each output. */
  addRound(): Tree[] {
    const { grower, objective } = this;
    this.roundCount++;
    objective.prepare?.(this.scores);
    return this.scores.map((scores, output) => {
      const random = this.random.fork();
      const rowCount = this.dealRows(random);
      objective.writePairs(scores, output, grower.pairs);
      return grower.grow(rowCount, grower.rows.length - rowCount, random, scores);
    });
  }

  heldOutLoss(): number {
    return this.objective.loss(this.scores, this.heldOut);
  }

  /** Puts the rows of the next tree first, drawn without replacement, and returns how many they are. */
  private dealRows(random: Random): number {
    const { learning } = this;
    const { rows } = this.grower;
    const wanted = Math.max(1, Math.round(this.rowFraction * learning.length));
    rows.set(this.heldOut, learning.length);
    if (wanted === learning.length) {
      rows.set(learning);
      return wanted;
    }
    for (let at = 0, taken = 0; at < learning.length; at++) {
      if (random.fastBelow(learning.length - at) < wanted - taken) rows[taken++] = learning[at];
      else rows[wanted + at - taken] = learning[at];
    }
    return wanted;
  }
}
