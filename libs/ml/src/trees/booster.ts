import type { Arena } from '../kernels/arena.js';
import type { Random } from '../random.js';
import type { Tree } from './ensemble.js';
import type { TreeGrower } from './grower.js';
import type { Objective } from './objectives.js';

/** One boosted model in training. It keeps the raw scores of all rows, and trains on those that are not held out. */
export class Booster {
  /** For each output and row, the sum of its leaf values so far, added in the same order as in prediction. */
  readonly scores: Float64Array[];
  roundCount = 0;
  private readonly trainingRows: Int32Array;

  constructor(
    arena: Arena,
    private readonly grower: TreeGrower,
    private readonly objective: Objective,
    /** Row indexes, ascending. */
    private readonly heldOut: Int32Array,
    private readonly rowFraction: number,
    private readonly random: Random,
  ) {
    const rowCount = grower.rows.length;
    this.scores = Array.from(objective.base, () => arena.doubles(rowCount));
    this.trainingRows = new Int32Array(rowCount - heldOut.length);
    for (let row = 0, held = 0; row < rowCount; row++) {
      if (held < heldOut.length && heldOut[held] === row) held++;
      else this.trainingRows[row - held] = row;
    }
  }

  /** Grows a tree for each output. */
  addRound(): Tree[] {
    const { grower, objective } = this;
    this.roundCount++;
    objective.prepare?.(this.scores);
    return this.scores.map((scores, output) => {
      const random = this.random.fork();
      const rowCount = this.sampleRows(random);
      objective.writeGradients(scores, output, grower.pairs);
      return grower.grow(rowCount, grower.rows.length - rowCount, random, scores);
    });
  }

  heldOutLoss(): number {
    return this.objective.loss(this.scores, this.heldOut);
  }

  /** Samples the next tree's rows without replacement, moves them to the front, and returns their count. */
  private sampleRows(random: Random): number {
    const { trainingRows } = this;
    const { rows } = this.grower;
    const wanted = Math.max(1, Math.round(this.rowFraction * trainingRows.length));
    rows.set(this.heldOut, trainingRows.length);
    if (wanted === trainingRows.length) {
      rows.set(trainingRows);
      return wanted;
    }
    for (let at = 0, taken = 0; at < trainingRows.length; at++) {
      if (random.fastInt(trainingRows.length - at) < wanted - taken) rows[taken++] = trainingRows[at];
      else rows[wanted + at - taken] = trainingRows[at];
    }
    return wanted;
  }
}
