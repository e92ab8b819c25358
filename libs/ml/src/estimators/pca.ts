import { ALGORITHMS, AssayError } from '#contract';
import { nearestCenters, pointsOf, weightsOf } from '../geometry/nearest-center.js';
import { principalAxes } from '../geometry/principal-axes.js';
import { FeatureSpace } from '../geometry/feature-space.js';
import { dot } from '../linear/vectors.js';
import { sum } from '../numbers.js';
import type { PcaModel } from '../geometry/models.js';
import { convertPca } from '../onnx/geometry.js';
import type { EstimatorOf } from './estimator.js';

const MAX_AXES = ALGORITHMS.PCA.params.k.max;

const nameOf = (index: number): string => `pc${index + 1}`;

export const pca: EstimatorOf<'PCA', PcaModel> = {
  extraOutputs: ({ components }) => components.map((_, index) => nameOf(index)),

  async fit(data, { k, standardize }, onProgress) {
    const space = new FeatureSpace(data.design, standardize);
    if (space.axes.length > MAX_AXES) {
      throw new AssayError(
        'TOO_MANY_FEATURES',
        `The features make ${space.axes.length} terms, counting each category; PCA takes up to ${MAX_AXES}. ` +
          'Use fewer features, or lower params.maxCategories.',
      );
    }
    const { means, found } = await principalAxes(space, data, onProgress);
    const total = sum(found.map(({ variance }) => variance));
    const kept = found.slice(0, k);
    const components = kept.map(({ variance, direction }, index) => ({
      name: nameOf(index),
      explainedVariance: variance,
      explainedVarianceRatio: total > 0 ? variance / total : 0,
      loadings: space.axes.map(({ name }, axis) => ({ feature: name, value: direction[axis] })),
    }));
    return {
      state: { means, components: kept.map(({ direction }) => direction), standardize },
      intercepts: [],
      coefficients: [],
      details: { components },
      warnings: [],
    };
  },

  predict({ means, components, standardize }, design, batch) {
    const space = new FeatureSpace(design, standardize);
    const points = pointsOf(space, batch);
    const { squares } = nearestCenters(space, points, [weightsOf(means)]);
    const extras = components.map((direction) => {
      const scores = new Float64Array(batch.rowCount);
      space.matrix.multiply(points, Float64Array.from([-dot(means, direction), ...direction]), scores);
      for (let row = 0; row < scores.length; row++)
        squares[row] = Math.max(0, squares[row] - scores[row] ** 2);
      return scores;
    });
    return { predictions: extras[0].slice(), probabilities: null, extras, squaredDistances: squares };
  },

  toOnnx: convertPca,
};
