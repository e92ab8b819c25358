import type { TargetBatch } from '../data/batch.js';
import type { TrainingData } from '../estimators/estimator.js';
import { range, sum } from '../numbers.js';
import { DesignMatrix, mirror } from './design-matrix.js';
import { runShardedPass, sumShards } from './shards.js';
import { type Penalty, penaltyAt } from './penalty.js';
import { classScores, softmax } from './softmax.js';

export interface LossEvaluation {
  weights: Float64Array;
  /** The mean log loss plus the penalty. */
  value: number;
  /** The gradient of the smooth part: everything but the L1 penalty. */
  gradient: Float64Array;
  /** Empty unless it was asked for. */
  hessian: Float64Array;
  /** Whether every row's own class has a probability above 0.5. */
  classifiesEveryRow: boolean;
}

/** Sums over the rows, with a block of the Hessian for each requested pair of classes. */
interface Sums extends Pick<LossEvaluation, 'gradient' | 'classifiesEveryRow'> {
  loss: number;
  blocks: Float64Array[];
}

/** The objective of logistic regression. Each evaluation is one pass over the data. */
export class LogisticLoss {
  private readonly matrix: DesignMatrix;
  /** The classes that have weights of their own. */
  private readonly scored: number[];

  constructor(
    private readonly data: TrainingData,
    private readonly classCount: number,
    readonly penalty: Penalty,
    /** The indexes of frozen weights. Their gradient and curvature are reported as 0. */
    readonly fixed: ReadonlySet<number>,
  ) {
    this.matrix = new DesignMatrix(data.design);
    this.scored = range(classCount).slice(-penalty.l1.length / this.matrix.width);
  }

  /** The same objective on other rows. */
  over(batches: readonly TargetBatch[]): LogisticLoss {
    const rowCount = sum(batches.map((batch) => batch.rowCount));
    return new LogisticLoss({ ...this.data, rowCount, batches }, this.classCount, this.penalty, this.fixed);
  }

  async at(weights: Float64Array, withHessian: boolean): Promise<LossEvaluation> {
    const { scored, data, penalty } = this;
    const pairs = withHessian ? scored.flatMap((a) => scored.filter((b) => b >= a).map((b) => [a, b])) : [];
    const { loss, gradient, blocks, classifiesEveryRow } = await (this.classCount === 2
      ? this.sumTwoClasses(weights, withHessian)
      : this.sumClasses(weights, pairs));
    return {
      weights,
      value: loss / data.rowCount + penaltyAt(penalty, weights),
      gradient: gradient.map((total, index) =>
        this.fixed.has(index) ? 0 : total / data.rowCount + penalty.l2[index] * weights[index],
      ),
      hessian: withHessian ? this.assemble(pairs, blocks) : new Float64Array(0),
      classifiesEveryRow,
    };
  }

  private async sumTwoClasses(weights: Float64Array, withHessian: boolean): Promise<Sums> {
    const { design, batches, classWeights } = this.data;
    const { width } = this.matrix;
    const sums = sumShards(
      await runShardedPass(design, batches, {
        kernel: 'addLogisticTerms',
        values: (arena) => [arena.copyOf(weights), ...(classWeights ?? [1, 1]), Number(withHessian)],
        sumCount: 2 + width + (withHessian ? width ** 2 : 0),
        workColumns: 4,
      }),
    );
    return {
      loss: sums[0],
      classifiesEveryRow: sums[1] === 0,
      gradient: sums.subarray(2, 2 + width),
      blocks: [sums.subarray(2 + width)],
    };
  }

  private async sumClasses(weights: Float64Array, pairs: readonly number[][]): Promise<Sums> {
    const { matrix, scored, data } = this;
    const { classWeights } = data;
    const gradient = new Float64Array(weights.length);
    const blocks = pairs.map(() => new Float64Array(matrix.width ** 2));
    let loss = 0;
    let classifiesEveryRow = true;
    for await (const batch of data.batches) {
      const probabilities = classScores(matrix, batch, weights, this.classCount);
      const rowWeights = classWeights ? batch.target.map((label) => classWeights[label]) : undefined;
      loss += softmax(probabilities, batch.target, rowWeights);
      classifiesEveryRow &&= batch.target.every((actual, row) => probabilities[actual][row] > 0.5);
      const perRow = new Float64Array(batch.rowCount);
      scored.forEach((label, output) => {
        writeErrors(probabilities[label], batch, label, perRow);
        matrix.addTransposed(batch, weigh(perRow, rowWeights), gradient, output * matrix.width);
      });
      pairs.forEach(([a, b], pair) => {
        writeCurvatures(probabilities[a], probabilities[b], Number(a === b), perRow);
        matrix.addGram(batch, weigh(perRow, rowWeights), blocks[pair]);
      });
    }
    return { loss, gradient, blocks, classifiesEveryRow };
  }

  private assemble(pairs: readonly number[][], blocks: readonly Float64Array[]): Float64Array {
    const { width } = this.matrix;
    const size = this.scored.length * width;
    const hessian = new Float64Array(size * size);
    pairs.forEach(([a, b], pair) => {
      const block = mirror(blocks[pair], width).map((total) => total / this.data.rowCount);
      const corner = ((a - this.scored[0]) * size + (b - this.scored[0])) * width;
      for (let row = 0; row < width; row++) {
        hessian.set(block.subarray(row * width, (row + 1) * width), corner + row * size);
      }
    });
    mirror(hessian, size);
    this.penalty.l2.forEach((strength, index) => (hessian[index * size + index] += strength));
    for (const index of this.fixed) {
      for (let other = 0; other < size; other++)
        hessian[index * size + other] = hessian[other * size + index] = 0;
    }
    return hessian;
  }
}

function weigh(values: Float64Array, rowWeights: Float64Array | undefined): Float64Array {
  if (rowWeights) for (let row = 0; row < values.length; row++) values[row] *= rowWeights[row];
  return values;
}

function writeErrors(
  probabilities: Float64Array,
  { target }: TargetBatch,
  label: number,
  out: Float64Array,
): void {
  for (let row = 0; row < out.length; row++) out[row] = probabilities[row] - Number(target[row] === label);
}

function writeCurvatures(first: Float64Array, second: Float64Array, same: number, out: Float64Array): void {
  for (let row = 0; row < out.length; row++) out[row] = first[row] * (same - second[row]);
}
