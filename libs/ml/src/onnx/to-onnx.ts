import { AssayError } from '#contract';
import { estimatorFor } from '../estimators/registry.js';
import type { StoredModel } from '../model/model-file.js';
import { designOf } from '../preprocessing/feature.js';
import { outputsOf, PREDICTION, PROBABILITIES } from './outputs.js';
import { Graph } from './graph.js';
import { type FeatureSource, inputsOf } from './inputs.js';
import { encodeInputs } from './preprocessing.js';

/** The model and its preprocessing as an ONNX file. A model with steps needs a source for each feature. */
export async function toOnnx(
  model: StoredModel,
  sources: readonly FeatureSource[] = model.features.map(({ name }) => ({ column: name, fill: null })),
): Promise<Uint8Array> {
  const { algorithm, features, labels, state } = model;
  const estimator = estimatorFor(algorithm);
  if (!estimator.toOnnx) {
    throw new AssayError(
      'NOT_EXPORTABLE',
      `A ${algorithm} model cannot be exported to ONNX. Train one with another algorithm.`,
    );
  }
  const extraNames = estimator.extraOutputs?.(state) ?? [];
  const outputNames = [PREDICTION, ...(labels ? [PROBABILITIES] : []), ...extraNames];
  const inputs = inputsOf(features, sources, outputNames);
  const graph = new Graph([...outputNames, ...inputs.map(({ name }) => name)]);
  const encoded = encodeInputs(graph, designOf(features, model.trainingRowCount), inputs);
  const graphOutputs = estimator.toOnnx(state, encoded);
  for (const output of outputsOf(graph, model, graphOutputs, extraNames)) graph.output(output);

  const { writeProtobuf } = await import('./write-protobuf.js');
  return writeProtobuf(graph, algorithm, {
    'assay.inputs': JSON.stringify(
      inputs.map(({ name, column, feature, missing }) => ({ name, column, type: feature.type, missing })),
    ),
    'assay.labels': JSON.stringify(labels),
  });
}
