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

/** The ROC and PR metrics of one class against the rest. The areas are exact; only the curves are downsampled. */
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
    let [truePositives, falsePositives, pairs, trapezoids, steps, lastPrecision, lastCurveStep] = [
      0, 0, 0, 0, 0, 0, -1,
    ];
    while (truePositives < positiveCount || falsePositives < negativeCount) {
      const truePositivesBefore = truePositives;
      const falsePositivesBefore = falsePositives;
      const threshold = Math.max(
        truePositives < positiveCount ? positives[positiveCount - 1 - truePositives] : -Infinity,
        falsePositives < negativeCount ? negatives[negativeCount - 1 - falsePositives] : -Infinity,
      );
      // Tied scores cross the threshold together.
      while (truePositives < positiveCount && !(positives[positiveCount - 1 - truePositives] < threshold))
        truePositives++;
      while (falsePositives < negativeCount && !(negatives[negativeCount - 1 - falsePositives] < threshold))
        falsePositives++;
      const precision = truePositives / (truePositives + falsePositives);
      if (prCurve.length === 0)
        prCurve.push({ threshold: null, recall: 0, precision: (lastPrecision = precision) });
      pairs += ((falsePositives - falsePositivesBefore) * (truePositives + truePositivesBefore)) / 2;
      trapezoids += ((truePositives - truePositivesBefore) * (precision + lastPrecision)) / 2;
      steps += (truePositives - truePositivesBefore) * precision;
      lastPrecision = precision;

      const recall = truePositives / positiveCount;
      const falsePositiveRate = falsePositives / negativeCount;
      const curveStep = Math.floor(((recall + falsePositiveRate) / 2) * (MAX_CURVE_POINTS - 2));
      if (curveStep === lastCurveStep && this.scores.length >= MAX_CURVE_POINTS) continue;
      lastCurveStep = curveStep;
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
