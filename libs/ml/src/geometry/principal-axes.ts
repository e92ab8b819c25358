import type { Progress, TrainingData } from '../estimators/estimator.js';
import { mirror } from '../linear/design-matrix.js';
import { range } from '../numbers.js';
import type { FeatureSpace } from './feature-space.js';

/** Loadings this close count as equal, so that rounding cannot flip a sign. */
const TIE = 1e-9;

export interface PrincipalAxis {
  variance: number;
  direction: Float64Array;
}

/** The mean, and the eigenvectors of the sample covariance by descending variance, in one pass. */
export async function principalAxes(
  space: FeatureSpace,
  { batches, rowCount }: TrainingData,
  onProgress: Progress,
): Promise<{ means: Float64Array; found: PrincipalAxis[] }> {
  const { width } = space.matrix;
  const gram = new Float64Array(width * width);
  let done = 0;
  for await (const batch of batches) {
    space.matrix.addGram(space.embed(batch), new Float64Array(batch.rowCount).fill(1), gram);
    onProgress((done += batch.rowCount) / rowCount);
  }
  mirror(gram, width);
  // The numbers are already centred, so subtracting the means here loses no precision.
  const means = gram.slice(1, width).map((total) => total / rowCount);
  const axes = range(width - 1);
  const covariance = axes.map((a) =>
    axes.map((b) => (gram[(a + 1) * width + b + 1] - rowCount * (means[a] * means[b])) / (rowCount - 1)),
  );
  const { EigenvalueDecomposition } = await import('ml-matrix');
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance, {
    assumeSymmetric: true,
  });
  const found = realEigenvalues.map((variance, index) => ({
    variance: Math.max(0, variance),
    direction: oriented(eigenvectorMatrix.getColumn(index)),
  }));
  return { means, found: found.sort((left, right) => right.variance - left.variance) };
}

function oriented(direction: readonly number[]): Float64Array {
  const largest = Math.max(...direction.map(Math.abs));
  const sign = Math.sign(direction.find((value) => Math.abs(value) >= largest - TIE) ?? 1);
  // Adding zero turns -0 into 0.
  return Float64Array.from(direction, (value) => sign * value + 0);
}
