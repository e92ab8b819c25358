import type { Frame } from '../frame.js';
import { readModelFile } from '../model/model-file.js';
import { blameFeatures, type Forest, scoreRow } from './forest.js';
import { hasInfinity, infiniteColumns, mostBlamed, rowReader, type Verdicts } from './verdicts.js';

const HIGHEST_SCORE = 1;

/** Judges frames of the numeric features that a stored forest was trained on, in the same order. */
export function forestJudge(file: Uint8Array): { threshold: number; judge: (frame: Frame) => Verdicts } {
  const forest = readModelFile(file).state as Forest;
  const scoreOf = (values: Float64Array): number => {
    if (hasInfinity(values)) return HIGHEST_SCORE;
    return values.every(Number.isNaN) ? NaN : scoreRow(forest, values);
  };
  const judge = (frame: Frame): Verdicts => {
    const read = rowReader(frame);
    const scores = new Float64Array(frame.rowCount).map((_zero, row) => scoreOf(read(row)));
    return {
      scores,
      flags: Uint8Array.from(scores, (score) => Number(score > forest.threshold)),
      oddColumns(row) {
        const values = read(row);
        return hasInfinity(values) ? infiniteColumns(values) : mostBlamed(blameFeatures(forest, values));
      },
    };
  };
  return { threshold: forest.threshold, judge };
}
