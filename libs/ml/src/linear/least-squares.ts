import type { Progress, TrainingData } from '../estimators/estimator.js';
import { factorGram } from './collinearity.js';
import { crossProducts } from './cross-products.js';
import { mirror } from './design-matrix.js';
import { dot } from './vectors.js';
import { runShardedPass } from './shards.js';
import type { Penalty, StoppingCriteria } from './penalty.js';
import { minimizeQuadratic } from './quadratic.js';
import { type ReducedProblem, StreamingQr } from './streaming-qr.js';

/**
 * QR materialises the one-hot terms, at quadratic cost per row. With more than this, the normal equations are
 * used.
 */
const MAX_ONE_HOT_TERMS_FOR_QR = 64;

/** Ordinary least squares in one pass. */
export async function fitLeastSquares(
  data: TrainingData,
  onProgress: Progress,
): Promise<ReducedProblem & { weights: Float64Array }> {
  const oneHotCount = data.design.terms.length - data.design.numericCount;
  const reduce = oneHotCount > MAX_ONE_HOT_TERMS_FOR_QR ? reduceByCholesky : reduceByQr;
  const { shift, ...reduced } = await reduce(data, onProgress);
  const weights = reduced.factor.backward(reduced.projection);
  weights[0] += shift;
  return { ...reduced, weights };
}

/** Ridge, lasso or elastic net. It needs only the cross products, so it reads the data once. */
export async function fitElasticNet(
  data: TrainingData,
  penalty: Penalty,
  { maxIterations, tolerance }: StoppingCriteria,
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

async function reduceByQr(
  data: TrainingData,
  onProgress: Progress,
): Promise<ReducedProblem & { shift: number }> {
  const size = data.design.terms.length + 2;
  let shift = 0;
  const [first, ...others] = await runShardedPass(data.design, data.batches, {
    kernel: 'absorbRows',
    // Subtracting the first target value keeps a large offset from losing precision.
    values: (_arena, batch) => [(shift = batch.target[0])],
    sumCount: size ** 2,
    workColumns: size,
    onRows: (done) => onProgress(done / data.rowCount),
  });
  const qr = new StreamingQr(size - 1, first);
  for (const upper of others)
    qr.absorb(
      upper.map((_value, at) => upper[(at % size) * size + Math.floor(at / size)]),
      size,
    );
  return { ...qr.reduce(), shift };
}

async function reduceByCholesky(
  data: TrainingData,
  onProgress: Progress,
): Promise<ReducedProblem & { shift: number }> {
  const { gram, moments, squares, shift } = await crossProducts(data, onProgress);
  const factor = factorGram(gram, moments.length);
  const projection = factor.forward(moments);
  return { factor, projection, residualSquares: Math.max(0, squares - dot(projection, projection)), shift };
}
