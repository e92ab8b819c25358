import type { Label } from '../data/labels.js';
import type { StoredModel } from '../model/model-file.js';
import type { Graph, Output, Value } from './graph.js';
import { booleans, doubles, int64s, strings, type Tensor } from './tensor.js';

/** The graph's counterpart of an estimator's outputs. */
export interface GraphOutputs {
  /** For a classification, indexes into the labels. */
  predictions: Value;
  /** A matrix, with a column for each label. */
  probabilities?: Value;
  extras?: Value[];
}

export const PREDICTION = 'prediction';
export const PROBABILITIES = 'probabilities';

/**
 * With two classes, predicts the last if its probability is above the threshold. With more, takes the argmax;
 * a tie goes to the first.
 */
export function classify(
  graph: Graph,
  probabilities: Value,
  classCount: number,
  threshold: number,
): GraphOutputs {
  const predictions =
    classCount === 2
      ? graph.cast(graph.op('Greater', [graph.column(probabilities, 1), doubles(threshold)]), 'int64')
      : graph.op('ArgMax', [probabilities], { axis: 1, keepdims: 0 });
  return { predictions, probabilities };
}

export function outputsOf(
  graph: Graph,
  model: StoredModel,
  graphOutputs: GraphOutputs,
  extraNames: readonly string[],
): Output[] {
  const { predictions, probabilities, extras = [] } = graphOutputs;
  const outputs = [predictionOf(graph, model, predictions)];
  if (probabilities)
    outputs.push({ name: PROBABILITIES, type: 'double', width: model.labels?.length, value: probabilities });
  return [
    ...outputs,
    ...extras.map((value, index): Output => ({ name: extraNames[index], type: 'double', value })),
  ];
}

function predictionOf(graph: Graph, { task, labels, targetType }: StoredModel, value: Value): Output {
  if (labels) {
    const table = labelTensor(labels, targetType === 'INTEGER');
    return { name: PREDICTION, type: table.type, value: graph.gather(table, value) };
  }
  return {
    name: PREDICTION,
    type: task === 'OUTLIER_DETECTION' ? 'bool' : task === 'CLUSTERING' ? 'int64' : 'double',
    value,
  };
}

/** A label too long for a double is text, and a tensor has one type, so then all labels are text. */
function labelTensor(labels: readonly Label[], areIntegers: boolean): Tensor {
  if (labels.every((label) => typeof label === 'boolean')) return booleans(labels.map(Number));
  if (labels.every((label) => typeof label === 'number'))
    return areIntegers ? int64s(labels) : doubles(labels);
  return strings(labels.map(String));
}
