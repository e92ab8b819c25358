import { BATCH_ROWS, type Design, type TargetBatch } from '../data/batch.js';
import type { Progress, TrainingData } from '../estimators/estimator.js';
import { mean, range } from '../numbers.js';
import { factorGram } from './collinearity.js';
import { crossProducts } from './cross-products.js';
import { rawOrigin } from './estimates.js';
import { dot } from './vectors.js';
import { LogisticLoss } from './logistic-loss.js';
import { minimizeByNewton, type NewtonResult } from './newton.js';
import { type LinearParams, penaltyOf } from './penalty.js';
import { SINGULAR_TOLERANCE } from './quadratic.js';
import { minimizeByQuasiNewton } from './quasi-newton.js';
import { TriangularFactor } from './triangular-factor.js';

const NEWTON_LIMITS = {
  weights: 2001,
  cheapWeightsPerRow: 150,
  multinomialWeightsPerRow: 400,
  productsPerPass: 2e9,
};
/** At a true minimum the step shrinks with the gain. If the classes are separable, it does not. */
const DIVERGENCE = { gainBelow: 1e-10, stepAbove: 1e-4 };
const SAMPLE = {
  fraction: 1 / 16,
  maxValues: 2_000_000,
  minBatches: 10,
  maxIterations: 12,
  tolerance: 1e-7,
};

export interface LogisticSolution {
  weights: Float64Array;
  /** How many classes have weights: the last ones. */
  outputCount: number;
  converged: boolean;
  // The remaining fields are computed only when there is no penalty.
  /** The factor of XᵀX. */
  gram: TriangularFactor | null;
  /** The factor of the Hessian of the mean loss. */
  information: TriangularFactor | null;
  isSeparated: boolean;
  /** The weights that grow without bound. */
  diverging: ReadonlySet<number>;
}

/**
 * Without a penalty the first class is the reference. With one, each of three or more classes has its
 * own weights, so that the result does not depend on their order.
 */
export async function fitLogistic(
  data: TrainingData,
  classCount: number,
  params: LinearParams,
  onProgress: Progress,
): Promise<LogisticSolution> {
  const isUnpenalized = params.alpha === 0;
  const outputCount = isUnpenalized || classCount === 2 ? classCount - 1 : classCount;
  const width = data.design.terms.length + 1;
  const { counts, gram, sample } = await scanTrainingData(data, classCount, isUnpenalized);
  const start = new Float64Array(outputCount * width);
  counts
    .slice(-outputCount)
    .forEach((count, output) => (start[output * width] = Math.log(count / counts[0])));
  const fixed = new Set(range(start.length).filter((index) => gram && !gram.has(index % width)));
  // Intercepts are not penalised, so only their differences are identifiable.
  if (outputCount === classCount) fixed.add(0);
  const loss = new LogisticLoss(data, classCount, penaltyOf(data.design, params, outputCount), fixed);

  const newton = suitsNewton(data, outputCount)
    ? await minimizeByNewton(loss, await warmStart(loss, sample, start, params), params, onProgress)
    : null;
  const { point, converged } =
    newton ?? (await minimizeByQuasiNewton(loss, start, inverseCurvatures(data, loss), params, onProgress));
  if (outputCount === classCount) centerIntercepts(point.weights, data.design);
  const information =
    newton && isUnpenalized
      ? TriangularFactor.cholesky(point.hessian, start.length, SINGULAR_TOLERANCE)
      : null;
  return {
    weights: point.weights,
    outputCount,
    converged,
    gram,
    information,
    isSeparated: isUnpenalized && point.classifiesEveryRow,
    diverging: new Set(newton && information ? divergingWeights(newton, information, fixed) : []),
  };
}

async function scanTrainingData(
  data: TrainingData,
  classCount: number,
  withGram: boolean,
): Promise<{ counts: Float64Array; gram: TriangularFactor | null; sample: TargetBatch[] }> {
  const { design, rowCount, classWeights } = data;
  // A pseudo-count of 0.5 keeps the initial intercepts finite when a fold lacks a class.
  const counts = new Float64Array(classCount).fill(0.5);
  const sample: TargetBatch[] = [];
  const sampledRows = Math.min(
    rowCount * SAMPLE.fraction,
    SAMPLE.maxValues / (design.numericCount + design.categoryCounts.length),
  );
  const spacing = sampledRows < SAMPLE.minBatches * BATCH_ROWS ? NaN : Math.ceil(rowCount / sampledRows);
  let seen = 0;
  const observe = (batch: TargetBatch): TargetBatch => {
    for (let row = 0; row < batch.rowCount; row++)
      counts[batch.target[row]] += classWeights?.[batch.target[row]] ?? 1;
    if (seen++ % spacing === 0) sample.push(batch);
    return batch;
  };
  if (!withGram) {
    for await (const batch of data.batches) observe(batch);
    return { counts, gram: null, sample };
  }
  async function* observedBatches(): AsyncGenerator<TargetBatch> {
    for await (const batch of data.batches) yield observe(batch);
  }
  const { gram, moments } = await crossProducts({ ...data, batches: observedBatches() });
  return { counts, gram: factorGram(gram, moments.length), sample };
}

/**
 * Starting from a sample's solution saves about half the passes over a large table. It is not used if the
 * sample's fit diverges.
 */
async function warmStart(
  loss: LogisticLoss,
  sample: readonly TargetBatch[],
  start: Float64Array,
  params: LinearParams,
): Promise<Float64Array> {
  if (sample.length === 0) return start;
  const stopping = {
    maxIterations: Math.min(params.maxIterations, SAMPLE.maxIterations),
    tolerance: SAMPLE.tolerance,
  };
  const { point, step, converged } = await minimizeByNewton(
    loss.over(sample),
    start,
    stopping,
    () => undefined,
  );
  return converged && step.every((change) => Math.abs(change) < DIVERGENCE.stepAbove) ? point.weights : start;
}

function suitsNewton({ design, rowCount }: TrainingData, outputCount: number): boolean {
  const weightsPerRow = outputCount * (1 + design.numericCount + design.categoryCounts.length);
  if (outputCount > 1 && weightsPerRow > NEWTON_LIMITS.multinomialWeightsPerRow) return false;
  const isAffordable =
    weightsPerRow <= NEWTON_LIMITS.cheapWeightsPerRow ||
    (rowCount * weightsPerRow ** 2) / 2 <= NEWTON_LIMITS.productsPerPass;
  return isAffordable && outputCount * (design.terms.length + 1) <= NEWTON_LIMITS.weights;
}

function inverseCurvatures({ design }: TrainingData, { penalty }: LogisticLoss): Float64Array {
  const variances = [1, ...design.terms.map(({ deviation, scale }) => (deviation / scale || 1) ** 2)];
  return penalty.l2.map((strength, index) => 1 / (variances[index % variances.length] / 4 + strength));
}

/** Makes the intercepts sum to 0 on the raw scale. */
function centerIntercepts(weights: Float64Array, design: Design): void {
  const origin = Float64Array.from(rawOrigin(design));
  const width = origin.length;
  const places = range(weights.length / width).map((output) => output * width);
  const center = mean(places.map((place) => dot(origin, weights.subarray(place))));
  for (const place of places) weights[place] -= center;
}

function divergingWeights(
  { step, gain }: NewtonResult,
  information: TriangularFactor,
  fixed: ReadonlySet<number>,
): number[] {
  if (gain > DIVERGENCE.gainBelow) return [];
  return range(step.length).filter(
    (index) => !fixed.has(index) && (Math.abs(step[index]) > DIVERGENCE.stepAbove || !information.has(index)),
  );
}
