import type { ClassMetrics, Metrics } from '#contract';
import type { Label } from '../data/labels.js';
import { mean, range, sum } from '../numbers.js';
import { emptyMetrics } from './empty-metrics.js';
import { Ranking, type RankingMetrics } from './ranking.js';
import type { Scored } from './scored.js';

/** An exact AUC needs all of a class's scores in memory. The budget sets how many classes one pass handles. */
export async function classificationMetrics(
  { rowCount, chunks }: Scored,
  labels: readonly Label[],
  budgetBytes: number,
): Promise<Metrics> {
  const isBinary = labels.length === 2;
  const positiveClasses = isBinary ? [1] : range(labels.length);
  const perPass = Math.max(1, Math.floor(budgetBytes / (rowCount * Float64Array.BYTES_PER_ELEMENT)));
  const confusionMatrix = labels.map(() => labels.map(() => 0));
  const ranked: RankingMetrics[] = [];
  let loss = 0;
  for (let first = 0; first < positiveClasses.length; first += perPass) {
    const rankings = positiveClasses
      .slice(first, first + perPass)
      .map((label) => new Ranking(label, rowCount));
    for await (const { target, predictions, probabilities } of chunks) {
      if (!probabilities) throw new Error('A classifier gave no probabilities.');
      for (const ranking of rankings) ranking.add(probabilities[ranking.label], target);
      if (first > 0) continue;
      for (let row = 0; row < target.length; row++) {
        const actual = target[row] | 0;
        confusionMatrix[actual][predictions[row] | 0]++;
        loss -= Math.log(Math.max(probabilities[actual][row], Number.EPSILON));
      }
    }
    ranked.push(...rankings.flatMap((ranking) => ranking.finish() ?? []));
  }

  const classes = labels.map((label, index) => classMetrics(confusionMatrix, label, index));
  const occurs = (index: number): boolean =>
    classes[index].rowCount > 0 || confusionMatrix.some((row) => row[index] > 0);
  const averaged = (isBinary ? positiveClasses : positiveClasses.filter(occurs)).map(
    (index) => classes[index],
  );
  const area = (name: 'areaUnderRoc' | 'areaUnderPr' | 'averagePrecision'): number | null =>
    ranked.length === 0 ? null : mean(ranked.map((ranking) => ranking[name]));
  const curves = isBinary ? ranked.at(0) : undefined;
  return {
    ...emptyMetrics(rowCount),
    accuracy: sum(confusionMatrix.map((row, index) => row[index])) / rowCount,
    precision: mean(averaged.map(({ precision }) => precision)),
    recall: mean(averaged.map(({ recall }) => recall)),
    f1: mean(averaged.map(({ f1 }) => f1)),
    logLoss: loss / rowCount,
    areaUnderRoc: area('areaUnderRoc'),
    areaUnderPr: area('areaUnderPr'),
    averagePrecision: area('averagePrecision'),
    confusionMatrix,
    classes,
    rocCurve: curves?.rocCurve ?? null,
    prCurve: curves?.prCurve ?? null,
  };
}

function classMetrics(confusionMatrix: readonly number[][], label: Label, index: number): ClassMetrics {
  const truePositives = confusionMatrix[index][index];
  const actual = sum(confusionMatrix[index]);
  const predicted = sum(confusionMatrix.map((row) => row[index]));
  const ratioTo = (whole: number): number => (whole === 0 ? 0 : truePositives / whole);
  return {
    label,
    rowCount: actual,
    precision: ratioTo(predicted),
    recall: ratioTo(actual),
    f1: ratioTo((actual + predicted) / 2),
  };
}
