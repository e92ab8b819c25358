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
    numbers: graph.beside([ones, ...numbers].map((vector) => graph.upright(vector))),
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

/** `values`, with `gap` wherever the number given was missing or infinite. */
function withGaps({ graph, numbers }: Encoded, values: Value, gap: number): Value {
  const isUsable = graph.op('LessOrEqual', [graph.op('Abs', [numbers]), doubles(MAX_USABLE_MAGNITUDE)]);
  return graph.op('Where', [isUsable, values, doubles(gap)]);
}

/** The ones, the raw numbers and then the codes, as one matrix of doubles. */
export function rawMatrix(encoded: Encoded, gap: number): Value {
  const { graph, numbers, codes } = encoded;
  return graph.beside([
    withGaps(encoded, numbers, gap),
    ...codes.map((vector) => graph.upright(graph.cast(vector, 'double'))),
  ]);
}

/** The ones, then the numbers, imputed and centred, and divided by their scales if `standardize`. */
export function centredNumbers(encoded: Encoded, standardize: boolean): Value {
  const { graph, design, numbers } = encoded;
  const terms = design.terms.slice(0, design.numericCount);
  const centred = graph.op('Sub', [numbers, doubles([0, ...terms.map(({ center }) => center)])]);
  const scaled = standardize
    ? graph.op('Div', [centred, doubles([1, ...terms.map(({ scale }) => scale)])])
    : centred;
  return withGaps(encoded, scaled, 0);
}
