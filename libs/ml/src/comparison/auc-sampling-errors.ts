import type { Scored } from '../metrics/scored.js';
import { Moments, range } from '../numbers.js';
import { LeaveOneOutAuc } from './leave-one-out-auc.js';
import { MIN_ROWS, jackknife, type SamplingErrors } from './intervals.js';
import { type Pair, pairedChunks } from './paired-chunks.js';
import type { ScoredChunk } from './score-model.js';

export const scoresOf = ({ probabilities }: ScoredChunk): Float64Array[] => {
  if (!probabilities) throw new Error('A classifier gave no probabilities.');
  return probabilities;
};

/**
 * Jackknife errors of the differences in ROC and PR area, averaged over classes as in `Metrics`. The memory
 * budget sets how many classes one pass handles.
 */
export async function aucSamplingErrors(
  models: Pair<Scored>,
  classCounts: readonly number[],
  budgetBytes: number,
): Promise<SamplingErrors> {
  const [{ rowCount }] = models;
  const present = range(classCounts.length).filter((label) => classCounts[label] > 0);
  const rarest = Math.min(...present.map((label) => classCounts[label]));
  if (present.length < 2 || rarest < MIN_ROWS) return {};
  const positiveClasses = classCounts.length === 2 ? [1] : present;
  const perPass = Math.max(1, Math.floor(budgetBytes / (rowCount * Float64Array.BYTES_PER_ELEMENT)));
  const [roc, pr] = [new Float32Array(rowCount), new Float32Array(rowCount)];
  for (let next = 0; next < positiveClasses.length; next += perPass) {
    const labels = positiveClasses.slice(next, next + perPass);
    const ofFirst = await rank(models[0], labels, classCounts);
    const ofSecond = await rank(models[1], labels, classCounts);
    let start = 0;
    for await (const [first, second] of pairedChunks(models)) {
      const { target } = first;
      labels.forEach((label, index) => {
        const [left, right] = [ofFirst[index], ofSecond[index]];
        const [leftScores, rightScores] = [scoresOf(first)[label], scoresOf(second)[label]];
        for (let row = 0; row < target.length; row++) {
          left.leaveOut(leftScores[row], target[row] === label);
          right.leaveOut(rightScores[row], target[row] === label);
          roc[start + row] += (right.roc - left.roc) / positiveClasses.length;
          pr[start + row] += (right.pr - left.pr) / positiveClasses.length;
        }
      });
      start += target.length;
    }
  }
  // The rarest class limits the precision of an area, so it sets the degrees of freedom.
  return {
    AREA_UNDER_ROC: jackknife(momentsOf(roc), rarest - 1),
    AREA_UNDER_PR: jackknife(momentsOf(pr), rarest - 1),
  };
}

async function rank(
  { rowCount, chunks }: Scored,
  labels: readonly number[],
  classCounts: readonly number[],
): Promise<LeaveOneOutAuc[]> {
  // Each class's own rows come first, and the rest after them.
  const gathered = labels.map((label) => ({
    label,
    scores: new Float64Array(rowCount),
    positive: 0,
    negative: classCounts[label],
  }));
  for await (const chunk of chunks) {
    for (const into of gathered) {
      const scores = scoresOf(chunk)[into.label];
      for (let row = 0; row < scores.length; row++)
        into.scores[chunk.target[row] === into.label ? into.positive++ : into.negative++] = scores[row];
    }
  }
  return gathered.map(
    ({ scores, positive }) =>
      new LeaveOneOutAuc(scores.subarray(0, positive).sort(), scores.subarray(positive).sort()),
  );
}

function momentsOf(values: Float32Array): Moments {
  const moments = new Moments();
  for (let row = 0; row < values.length; row++) moments.add(values[row]);
  return moments;
}
