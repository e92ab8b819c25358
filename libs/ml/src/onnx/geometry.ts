import type { KMeansModel, PcaModel } from '../geometry/models.js';
import { weightsOf } from '../geometry/nearest-center.js';
import { dot } from '../linear/vectors.js';
import type { GraphOutputs } from './outputs.js';
import { centeredNumbers, type Encoded } from './preprocessing.js';
import { doubles, int64s } from './tensor.js';
import { weightedSums } from './weighted-sums.js';

export function convertKMeans({ centers, standardize }: KMeansModel, encoded: Encoded): GraphOutputs {
  const { graph, codes } = encoded;
  const numbers = centeredNumbers(encoded, standardize);
  const scores = weightedSums(encoded, numbers, centers.map(weightsOf), 0);
  const alongRows = (operator: string, matrix: string): string =>
    graph.op(operator, [matrix, int64s([1])], { keepdims: 0 });
  // Each categorical feature adds 1 to a point's squared norm. The column of ones must not count.
  const lengths = graph.op('Add', [alongRows('ReduceSumSquare', numbers), doubles(codes.length - 1)]);
  const squares = graph.op('Max', [graph.op('Add', [alongRows('ReduceMin', scores), lengths]), doubles(0)]);
  return {
    predictions: graph.op('ArgMin', [scores], { axis: 1, keepdims: 0 }),
    extras: [graph.op('Sqrt', [squares])],
  };
}

export function convertPca({ means, components, standardize }: PcaModel, encoded: Encoded): GraphOutputs {
  const weightSets = components.map((direction) => Float64Array.from([-dot(means, direction), ...direction]));
  const scores = weightedSums(encoded, centeredNumbers(encoded, standardize), weightSets, 0);
  const extras = components.map((_direction, index) => encoded.graph.column(scores, index));
  return { predictions: extras[0], extras };
}
