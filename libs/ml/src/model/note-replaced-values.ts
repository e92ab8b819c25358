import { asCategorical, valuesOf } from '../data/frame-columns.js';
import type { FrameColumn } from '../frame.js';
import { isUsable } from '../numbers.js';
import type { Encoder } from '../preprocessing/encoder.js';
import type { PredictionNotes } from './prediction-notes.js';

/** Notes each value that the encoder will replace. */
export function noteReplacedValues(
  encoder: Encoder,
  columns: readonly FrameColumn[],
  notes: PredictionNotes,
): void {
  encoder.features.forEach((feature, index) => {
    let [missing, infinite] = [0, 0];
    if (feature.kind === 'numeric') {
      const values = valuesOf(columns[index]);
      for (let row = 0; row < values.length; row++) {
        if (Number.isNaN(values[row])) missing++;
        else if (!isUsable(values[row])) infinite++;
      }
    } else {
      const { codes, levels } = asCategorical(columns[index]);
      const rowsOfLevel = new Int32Array(levels.length);
      for (let row = 0; row < codes.length; row++) {
        if (codes[row] < 0) missing++;
        else rowsOfLevel[codes[row]]++;
      }
      const known = encoder.codesOf(feature);
      rowsOfLevel.forEach((rows, code) => {
        if (rows > 0 && !known.has(levels[code])) notes.addUnseen(feature, levels[code], rows);
      });
    }
    notes.addMissing(feature, missing, infinite, feature.kind === 'categorical' || !encoder.keepsRawNumbers);
  });
}
