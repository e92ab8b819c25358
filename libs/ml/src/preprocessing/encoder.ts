import type { Batch } from '../data/batch.js';
import { asCategorical, valuesOf } from '../data/frame-columns.js';
import type { FrameColumn } from '../frame.js';
import { isUsable } from '../numbers.js';
import { type CategoricalFeature, type Feature, type NumericFeature, scaleOf } from './feature.js';

/** Encodes the given rows of one frame into a batch, starting at its row `at`. */
export type WriteRows = (rows: Int32Array, batch: Batch, at: number) => void;

/** Turns raw columns into batches. Training and prediction both go through it. */
export class Encoder {
  private readonly codes = new Map<CategoricalFeature, Map<string, number>>();

  constructor(
    readonly features: readonly Feature[],
    readonly keepsRawNumbers = false,
  ) {}

  /** The code of each value that the feature kept. */
  codesOf(feature: CategoricalFeature): ReadonlyMap<string, number> {
    let codes = this.codes.get(feature);
    if (!codes) {
      codes = new Map(feature.categories.slice(0, feature.keptCount).map(({ name }, code) => [name, code]));
      this.codes.set(feature, codes);
    }
    return codes;
  }

  /** The columns come in the order of the features. */
  writerFor(columns: readonly FrameColumn[]): WriteRows {
    let [numericSlot, categoricalSlot] = [0, 0];
    const writers = this.features.map((feature, index) =>
      feature.kind === 'numeric'
        ? (this.keepsRawNumbers ? rawWriter : numberWriter)(feature, valuesOf(columns[index]), numericSlot++)
        : this.codeWriter(feature, columns[index], categoricalSlot++),
    );
    return (rows, batch, at) => writers.forEach((write) => write(rows, batch, at));
  }

  private codeWriter(feature: CategoricalFeature, column: FrameColumn, slot: number): WriteRows {
    const { codes, levels } = asCategorical(column);
    const known = this.codesOf(feature);
    // Shifted by one, so that the missing code -1 needs no branch.
    const recoded = Int32Array.from([
      feature.missingCode,
      ...levels.map((level) => known.get(level) ?? feature.otherCode),
    ]);
    return (rows, batch, at) => {
      const start = slot * batch.rowCount + at;
      const out = batch.codes;
      for (let index = 0; index < rows.length; index++) out[start + index] = recoded[codes[rows[index]] + 1];
    };
  }
}

function rawWriter(_feature: NumericFeature, values: Float64Array, slot: number): WriteRows {
  return (rows, { numbers, rowCount }, at) => {
    const start = slot * rowCount + at;
    for (let index = 0; index < rows.length; index++) {
      const value = values[rows[index]];
      numbers[start + index] = isUsable(value) ? value : NaN;
    }
  };
}

function numberWriter(feature: NumericFeature, values: Float64Array, slot: number): WriteRows {
  return (rows, batch, at) =>
    standardize(values, rows, feature.mean, scaleOf(feature), batch.numbers, slot * batch.rowCount + at);
}

function standardize(
  values: Float64Array,
  rows: Int32Array,
  mean: number,
  scale: number,
  out: Float64Array,
  start: number,
): void {
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]];
    out[start + index] = isUsable(value) ? (value - mean) / scale : 0;
  }
}
