import type { PrPoint, RocPoint } from '#contract';
import { sortDoubles } from '../sort-doubles.js';

const MAX_CURVE_POINTS = 200;

export interface RankingMetrics {
  areaUnderRoc: number;
  areaUnderPr: number;
  averagePrecision: number;
  rocCurve: RocPoint[];
  prCurve: PrPoint[];
}

/** How well scores rank one class above the rest. The areas are exact; only the curves are thinned. */
export class Ranking {
  /** Positives fill it from the front and negatives from the back. */
  private readonly scores: Float64Array;
  private positiveCount = 0;
  private negativeCount = 0;

  constructor(
    readonly label: number,
    rowCount: number,
  ) {
    this.scores = new Float64Array(rowCount);
  }

  add(scores: Float64Array, target: Float64Array): void {
    for (let row = 0; row < target.length; row++) {
      const place =
        target[row] === this.label ? this.positiveCount++ : this.scores.length - ++this.negativeCount;
      this.scores[place] = scores[row];
    }
  }

  /** Null unless there are both positive and negative rows. */
  finish(): RankingMetrics | null {
    const { positiveCount, negativeCount } = this;
    if (positiveCount === 0 || negativeCount === 0) return null;
    const positives = sortDoubles(this.scores.subarray(0, positiveCount));
    const negatives = sortDoubles(this.scores.subarray(positiveCount));
    const rocCurve: RocPoint[] = [{ threshold: null, falsePositiveRate: 0, truePositiveRate: 0 }];
    const prCurve: PrPoint[] = [];
    let [hits, falseAlarms, pairs, trapezoids, steps, lastPrecision, lastMark] = [0, 0, 0, 0, 0, 0, -1];
    while (hits < positiveCount || falseAlarms < negativeCount) {
      const hitsBefore = hits;
      const falseAlarmsBefore = falseAlarms;
      const threshold = Math.max(
        hits < positiveCount ? positives[positiveCount - 1 - hits] : -Infinity,
        falseAlarms < negativeCount ? negatives[negativeCount - 1 - falseAlarms] : -Infinity,
      );
      // Tied scores cross the threshold together.
      while (hits < positiveCount && !(positives[positiveCount - 1 - hits] < threshold)) hits++;
      while (falseAlarms < negativeCount && !(negatives[negativeCount - 1 - falseAlarms] < threshold))
        falseAlarms++;
      const precision = hits / (hits + falseAlarms);
      if (prCurve.length === 0)
        prCurve.push({ threshold: null, recall: 0, precision: (lastPrecision = precision) });
      pairs += ((falseAlarms - falseAlarmsBefore) * (hits + hitsBefore)) / 2;
      trapezoids += ((hits - hitsBefore) * (precision + lastPrecision)) / 2;
      steps += (hits - hitsBefore) * precision;
      lastPrecision = precision;

      const recall = hits / positiveCount;
      const falsePositiveRate = falseAlarms / negativeCount;
      const mark = Math.floor(((recall + falsePositiveRate) / 2) * (MAX_CURVE_POINTS - 2));
      if (mark === lastMark && this.scores.length >= MAX_CURVE_POINTS) continue;
      lastMark = mark;
      rocCurve.push({ threshold, falsePositiveRate, truePositiveRate: recall });
      prCurve.push({ threshold, recall, precision });
    }
    return {
      areaUnderRoc: pairs / positiveCount / negativeCount,
      areaUnderPr: trapezoids / positiveCount,
      averagePrecision: steps / positiveCount,
      rocCurve,
      prCurve,
    };
  }
}
