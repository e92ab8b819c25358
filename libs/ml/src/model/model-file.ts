import {
  type AlgorithmName,
  ALGORITHMS,
  AssayError,
  type Column,
  type ColumnType,
  type Task,
} from '#contract';
import type { Label } from '../data/labels.js';
import type { Feature } from '../preprocessing/feature.js';

// Layout: the magic, the format version and the header's length (little-endian u32), a JSON header,
// then the typed arrays that it points to. Each starts at a multiple of 8.
const MAGIC = 'ASSAYMDL';
const FORMAT_VERSION = 1;
const [VERSION_AT, LENGTH_AT, HEADER_AT] = [8, 12, 16];
const ARRAY_TYPES = { f64: Float64Array, f32: Float32Array, i32: Int32Array, u8: Uint8Array };

export interface StoredModel {
  algorithm: AlgorithmName;
  task: Task;
  target: string | null;
  targetType: ColumnType;
  labels: Label[] | null;
  trainingRowCount: number;
  features: Feature[];
  state: unknown;
  inputs: Column[];
  /** What the model's steps learned, or null. */
  preparation: unknown;
}

interface ArrayPointer {
  $array: keyof typeof ARRAY_TYPES;
  offset: number;
  byteLength: number;
}

const aligned = (length: number): number => Math.ceil(length / 8) * 8;

export function writeModelFile(model: StoredModel): Uint8Array {
  const arrays: { bytes: Uint8Array; offset: number }[] = [];
  let end = 0;
  const json = JSON.stringify(model, (_key, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return renamePointerKeys(value, (key) => `$${key}`);
    const type = Object.entries(ARRAY_TYPES).find(([, constructor]) => value instanceof constructor);
    if (!type) throw new Error(`A model file cannot hold a ${value.constructor.name}.`);
    const offset = end;
    arrays.push({ bytes: new Uint8Array(value.buffer, value.byteOffset, value.byteLength), offset });
    end = aligned(offset + value.byteLength);
    return { $array: type[0], offset, byteLength: value.byteLength };
  });
  const header = new TextEncoder().encode(json);
  const arraysAt = aligned(HEADER_AT + header.length);
  const file = new Uint8Array(arraysAt + end);
  const view = new DataView(file.buffer);
  file.set(new TextEncoder().encode(MAGIC));
  view.setUint32(VERSION_AT, FORMAT_VERSION, true);
  view.setUint32(LENGTH_AT, header.length, true);
  file.set(header, HEADER_AT);
  for (const { bytes, offset } of arrays) file.set(bytes, arraysAt + offset);
  return file;
}

export function readModelFile(file: Uint8Array): StoredModel {
  const text = (from: number, to: number): string => new TextDecoder().decode(file.subarray(from, to));
  if (file.length < HEADER_AT || text(0, MAGIC.length) !== MAGIC) throw damaged();
  const view = new DataView(file.buffer, file.byteOffset, file.byteLength);
  const version = view.getUint32(VERSION_AT, true);
  if (version > FORMAT_VERSION)
    throw tooNew(`has format version ${version}, and this Assay reads up to ${FORMAT_VERSION}`);
  const headerEnd = HEADER_AT + view.getUint32(LENGTH_AT, true);
  let model: StoredModel;
  try {
    model = JSON.parse(text(HEADER_AT, headerEnd), (_key, value: unknown) =>
      isPointer(value)
        ? readArray(file.subarray(aligned(headerEnd)), value)
        : renamePointerKeys(value, (key) => key.slice(1)),
    ) as StoredModel;
  } catch (cause) {
    throw damaged(cause);
  }
  if (!Object.hasOwn(ALGORITHMS, model.algorithm))
    throw tooNew(`uses ${model.algorithm}, which this Assay lacks`);
  return model;
}

/** User text can be a key. A key that looks like the `$array` marker is escaped with another `$`. */
function renamePointerKeys(value: unknown, rename: (key: string) => string): unknown {
  const isPointerKey = (key: string): boolean => /^\$+array$/.test(key);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  if (!Object.keys(value).some(isPointerKey)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [isPointerKey(key) ? rename(key) : key, item]),
  );
}

function isPointer(value: unknown): value is ArrayPointer {
  return typeof value === 'object' && value !== null && '$array' in value;
}

function readArray(arrays: Uint8Array, { $array, offset, byteLength }: ArrayPointer): ArrayBufferView {
  if (offset + byteLength > arrays.length) throw new RangeError('An array runs past the end of the file.');
  // Copied because the file's bytes may not be aligned for this array type.
  return new ARRAY_TYPES[$array](new Uint8Array(arrays.subarray(offset, offset + byteLength)).buffer);
}

function damaged(cause?: unknown): AssayError {
  return new AssayError('UNREADABLE_FILE', 'The model file is damaged. Train the model again.', { cause });
}

function tooNew(predicate: string): AssayError {
  return new AssayError('UNSUPPORTED_FORMAT_VERSION', `The model ${predicate}. Upgrade Assay to use it.`);
}
