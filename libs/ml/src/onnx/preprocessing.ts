import type { Design } from '../data/batch.js';
import { MAX_USABLE_MAGNITUDE } from '../numbers.js';
import type { CategoricalFeature } from '../preprocessing/feature.js';
import type { Graph, Value } from './graph.js';
import type { Input } from './inputs.js';
import { doubles } from './tensor.js';

/** The graph's counterpart of a batch. */
export interface Encoded {
  graph: Graph;
  design: Design;
  /** A vector with a 1 for each row. */
  ones: Value;
  /** A matrix: a column of ones, then the numeric features as they were given. */
  numbers: Value;
  /** A vector for each categorical feature. */
  codes: Value[];
}

export function encodeInputs(graph: Graph, design: Design, inputs: readonly Input[]): Encoded {
  const [numbers, codes]: Value[][] = [[], []];
  for (const input of inputs) {
    const { feature, fill } = input;
    const value = graph.input(input);
    if (feature.kind === 'categorical') codes.push(codesOf(graph, feature, input));
    else if (typeof fill !== 'number') numbers.push(value);
    else numbers.push(graph.op('Where', [graph.op('IsNaN', [value]), doubles(fill), value]));
  }
  const ones = graph.filled(doubles(1), inputs[0].name);
  return {
    graph,
    design,
    ones,
    codes,
    numbers: graph.concatColumns([ones, ...numbers].map((vector) => graph.toColumnMatrix(vector))),
  };
}

function codesOf(graph: Graph, feature: CategoricalFeature, { name, fill, missing }: Input): Value {
  const codes = new Map(
    feature.categories.slice(0, feature.keptCount).map((category, code) => [category.name, code]),
  );
  codes.set(
    missing ?? '',
    typeof fill === 'string' ? (codes.get(fill) ?? feature.otherCode) : feature.missingCode,
  );
  return graph.op('LabelEncoder', [name], {
    keys_strings: { strings: [...codes.keys()] },
    values_int64s: { ints: [...codes.values()] },
    default_int64: feature.otherCode,
  });
}

/** `values`, with `fillValue` wherever the input was missing or infinite. */
function fillMissing({ graph, numbers }: Encoded, values: Value, fillValue: number): Value {
  const isUsable = graph.op('LessOrEqual', [graph.op('Abs', [numbers]), doubles(MAX_USABLE_MAGNITUDE)]);
  return graph.op('Where', [isUsable, values, doubles(fillValue)]);
}

/** The ones, the raw numbers and then the codes, as one matrix of doubles. */
export function rawMatrix(encoded: Encoded, fillValue: number): Value {
  const { graph, numbers, codes } = encoded;
  return graph.concatColumns([
    fillMissing(encoded, numbers, fillValue),
    ...codes.map((vector) => graph.toColumnMatrix(graph.cast(vector, 'double'))),
  ]);
}

/** The ones, then the numbers, imputed and centred, and divided by their scales if `standardize`. */
export function centeredNumbers(encoded: Encoded, standardize: boolean): Value {
  const { graph, design, numbers } = encoded;
  const terms = design.terms.slice(0, design.numericCount);
  const centered = graph.op('Sub', [numbers, doubles([0, ...terms.map(({ center }) => center)])]);
  const scaled = standardize
    ? graph.op('Div', [centered, doubles([1, ...terms.map(({ scale }) => scale)])])
    : centered;
  return fillMissing(encoded, scaled, 0);
}
