import { valuesOf } from '../data/frame-columns.js';
import type { Frame } from '../frame.js';
import { readModelFile } from '../model/model-file.js';
import { isUsable } from '../numbers.js';
import { blameFeatures, type Forest } from './forest.js';
import { scoreBatch } from './score-batch.js';
import { hasInfinity, infiniteColumns, mostBlamed, rowReader, type Verdicts } from './verdicts.js';

const HIGHEST_SCORE = 1;

/** Judges frames of the numeric features that a stored forest was trained on, in the same order. */
export function forestJudge(file: Uint8Array): { threshold: number; judge: (frame: Frame) => Verdicts } {
  const forest = readModelFile(file).state as Forest;
  const judge = (frame: Frame): Verdicts => {
    const read = rowReader(frame);
    const { rowCount } = frame;
    const numbers = new Float64Array(rowCount * frame.columns.length);
    frame.columns.forEach((column, index) => numbers.set(valuesOf(column), index * rowCount));
    const scores = scoreBatch(forest, { rowCount, numbers, codes: new Int32Array(0) });
    const hasGap = new Uint8Array(rowCount);
    for (let start = 0; start < numbers.length; start += rowCount)
      for (let row = 0; row < rowCount; row++) if (!isUsable(numbers[start + row])) hasGap[row] = 1;
    for (let row = hasGap.indexOf(1); row !== -1; row = hasGap.indexOf(1, row + 1)) {
      const values = read(row);
      if (hasInfinity(values)) scores[row] = HIGHEST_SCORE;
      else if (values.every(Number.isNaN)) scores[row] = NaN;
    }
    return {
      scores,
      flags: new Uint8Array(rowCount).map((_zero, row) => Number(scores[row] > forest.threshold)),
      oddColumns(row) {
        const values = read(row);
        return hasInfinity(values) ? infiniteColumns(values) : mostBlamed(blameFeatures(forest, values));
      },
    };
  };
  return { threshold: forest.threshold, judge };
}
