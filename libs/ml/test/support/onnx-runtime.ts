import { env, InferenceSession, Tensor } from 'onnxruntime-web';

env.wasm.numThreads = 1;

/**
 * Runs an ONNX file on rows keyed by its inputs' names, and returns each output's type and values. Null is passed
 * as NaN, or as the empty string.
 */
export async function runOnnx(file, rows) {
  const session = await InferenceSession.create(Uint8Array.from(file));
  try {
    const feeds = session.inputMetadata.map(({ name, type }) => {
      if (rows.some((row) => !Object.hasOwn(row, name))) throw new Error(`The rows lack the input ${name}.`);
      const data =
        type === 'string'
          ? rows.map((row) => row[name] ?? '')
          : Float64Array.from(rows, (row) => row[name] ?? NaN);
      return [name, new Tensor(type, data, [rows.length])];
    });
    const outputs = Object.entries(await session.run(Object.fromEntries(feeds)));
    const cellOf = (type) => (type === 'bool' ? Boolean : type === 'string' ? String : Number);
    return {
      inputNames: [...session.inputNames],
      types: Object.fromEntries(outputs.map(([name, { type }]) => [name, type])),
      values: Object.fromEntries(
        outputs.map(([name, { type, data }]) => [name, Array.from(data, (value) => cellOf(type)(value))]),
      ),
    };
  } finally {
    await session.release();
  }
}

/** Labels must be equal, and numbers agree to ten digits. A distance near 0 is the root of a rounding error. */
export function expectSamePredictions({ values }, predictions) {
  const [{ probabilities, outputs }] = predictions;
  const expected = {
    prediction: predictions.map(({ prediction }) => prediction),
    ...(probabilities && {
      probabilities: predictions.flatMap((row) => row.probabilities.map(({ probability }) => probability)),
    }),
    ...Object.fromEntries(
      outputs.map(({ name }, index) => [name, predictions.map((row) => row.outputs[index].value)]),
    ),
  };
  expect(Object.keys(values).sort()).toEqual(Object.keys(expected).sort());
  for (const [name, wanted] of Object.entries(expected)) {
    const power = name === 'distance' ? 2 : 1;
    const agree = (left, right) =>
      typeof left === 'number' && typeof right === 'number'
        ? Math.abs(left ** power - right ** power) <= 1e-10 * Math.max(1, Math.abs(right) ** power)
        : left === right;
    expect(values[name]).toHaveLength(wanted.length);
    const differences = wanted.flatMap((value, at) =>
      agree(values[name][at], value) ? [] : [{ name, at, assay: value, onnx: values[name][at] }],
    );
    expect(differences.slice(0, 3)).toEqual([]);
  }
}
