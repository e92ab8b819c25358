export type ElementType = 'double' | 'int32' | 'int64' | 'uint8' | 'bool' | 'string';

/** ONNX's `TensorProto.DataType`. */
export const TYPE_CODES: Record<ElementType, number> = {
  uint8: 2,
  int32: 6,
  int64: 7,
  string: 8,
  bool: 9,
  double: 11,
};

export interface Tensor {
  type: ElementType;
  dims: readonly number[];
  data: ArrayBufferView | readonly string[];
}

type Numbers = number | ArrayLike<number>;

/** One number makes a scalar, and several a vector, unless `dims` says otherwise. */
const makerOf =
  (type: ElementType, pack: (values: ArrayLike<number>) => ArrayBufferView) =>
  (values: Numbers, dims?: readonly number[]): Tensor =>
    typeof values === 'number'
      ? { type, dims: dims ?? [], data: pack([values]) }
      : { type, dims: dims ?? [values.length], data: pack(values) };

export const doubles = makerOf('double', (values) =>
  values instanceof Float64Array ? values : Float64Array.from(values),
);
export const int32s = makerOf('int32', (values) =>
  values instanceof Int32Array ? values : Int32Array.from(values),
);
export const int64s = makerOf('int64', (values) => BigInt64Array.from(values, (value) => BigInt(value)));
export const bytes = makerOf('uint8', (values) => Uint8Array.from(values));
export const booleans = makerOf('bool', (values) => Uint8Array.from(values));
export const strings = (data: readonly string[]): Tensor => ({ type: 'string', dims: [data.length], data });
