import type { TargetBatch } from '../data/batch.js';
import type { Progress, TrainingData } from '../estimators/estimator.js';
import { factorGram } from './collinearity.js';
import { DesignMatrix, mirror } from './design-matrix.js';
import { dot } from './kernels.js';
import type { Penalty, Stopping } from './penalty.js';
import { minimizeQuadratic } from './quadratic.js';
import { type Reduced, StreamingQr } from './streaming-qr.js';

/** QR spells one-hot terms out, at the square of their number per row. Past this, cross products take over. */
const MOST_ONE_HOT_TERMS_FOR_QR = 64;

type Visit = (batch: TargetBatch, shiftedTarget: Float64Array) => void;

/** Ordinary least squares in one pass. */
export async function fitLeastSquares(
  data: TrainingData,
  onProgress: Progress,
): Promise<Reduced & { weights: Float64Array }> {
  const oneHotCount = data.design.terms.length - data.design.numericCount;
  const reduce = oneHotCount > MOST_ONE_HOT_TERMS_FOR_QR ? reduceByCholesky : reduceByQr;
  const { shift, ...reduced } = await reduce(data, onProgress);
  const weights = reduced.factor.backward(reduced.projection);
  weights[0] += shift;
  return { ...reduced, weights };
}

/** Ridge, lasso or a mix: one pass for the cross products, and no more over the data. */
export async function fitElasticNet(
  data: TrainingData,
  penalty: Penalty,
  { maxIterations, tolerance }: Stopping,
  onProgress: Progress,
): Promise<{ weights: Float64Array; converged: boolean }> {
  const { gram, moments, squares, shift } = await crossProducts(data, onProgress);
  const width = moments.length;
  const hessian = mirror(gram, width).map((value) => value / data.rowCount);
  penalty.l2.forEach((strength, index) => (hessian[index * width + index] += strength));
  const gradient = moments.map((value) => -value / data.rowCount);
  const variance = Math.max(0, squares / data.rowCount - gradient[0] ** 2);
  const stopping = { maxIterations, tolerance: tolerance * variance };
  const solution = minimizeQuadratic(
    { hessian, gradient, l1: penalty.l1 },
    new Float64Array(width),
    stopping,
  );
  solution.weights[0] += shift;
  return solution;
}

async function reduceByQr(data: TrainingData, onProgress: Progress): Promise<Reduced & { shift: number }> {
  const matrix = new DesignMatrix(data.design);
  const qr = new StreamingQr(matrix.width);
  let block = new Float64Array(0);
  const shift = await passOver(data, onProgress, (batch, target) => {
    const length = (matrix.width + 1) * batch.rowCount;
    if (block.length < length) block = new Float64Array(length);
    matrix.expand(batch, block);
    block.set(target, matrix.width * batch.rowCount);
    qr.absorb(block, batch.rowCount);
  });
  return { ...qr.reduce(), shift };
}

async function reduceByCholesky(
  data: TrainingData,
  onProgress: Progress,
): Promise<Reduced & { shift: number }> {
  const { gram, moments, squares, shift } = await crossProducts(data, onProgress);
  const factor = factorGram(gram, moments.length);
  const projection = factor.forward(moments);
  return { factor, projection, residualSquares: Math.max(0, squares - dot(projection, projection)), shift };
}

/** XᵀX (its upper triangle), Xᵀy and yᵀy. */
async function crossProducts(
  data: TrainingData,
  onProgress: Progress,
): Promise<{ gram: Float64Array; moments: Float64Array; squares: number; shift: number }> {
  const matrix = new DesignMatrix(data.design);
  const gram = new Float64Array(matrix.width ** 2);
  const moments = new Float64Array(matrix.width);
  let squares = 0;
  const shift = await passOver(data, onProgress, (batch, target) => {
    matrix.addGram(batch, new Float64Array(batch.rowCount).fill(1), gram);
    matrix.addTransposed(batch, target, moments, 0);
    squares += dot(target, target);
  });
  return { gram, moments, squares, shift };
}

/** Measures the target from its first value, which it returns: a large offset then costs no digits. */
async function passOver(data: TrainingData, onProgress: Progress, visit: Visit): Promise<number> {
  let [shift, done] = [0, 0];
  for await (const batch of data.batches) {
    if (done === 0) shift = batch.target[0];
    visit(
      batch,
      batch.target.map((value) => value - shift),
    );
    done += batch.rowCount;
    onProgress(done / data.rowCount);
  }
  return shift;
}
