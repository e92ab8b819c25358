/** The PR area that one threshold adds, times the number of positives. The counts are those before and after it. */
function trapezoid(
  truePositives: number,
  falsePositives: number,
  truePositivesAfter: number,
  falsePositivesAfter: number,
): number {
  if (truePositivesAfter === truePositives) return 0;
  const precision = truePositivesAfter / (truePositivesAfter + falsePositivesAfter);
  return (
    ((truePositivesAfter - truePositives) *
      (precision +
        (truePositives + falsePositives === 0
          ? precision
          : truePositives / (truePositives + falsePositives)))) /
    2
  );
}

/**
 * The exact change in one class's ROC and PR areas when a row is left out, for the jackknife, at one binary
 * search per row. Only positive rows add area, so only their scores are thresholds, numbered from the
 * highest.
 */
export class LeaveOneOutAuc {
  /** The changes for the row last given to `leaveOut`. */
  roc = 0;
  pr = 0;
  private readonly thresholds: Float64Array;
  /** At k, the positives above threshold k; at the end, all of them. */
  private readonly truePositives: Uint32Array;
  /** At 2k, the negatives above threshold k; at 2k + 1, those at or above it. */
  private readonly falsePositives: Uint32Array;
  /** At k, the change in the trapezoids from k on when a positive, or a negative, above them is removed. */
  private readonly withoutPositive: Float64Array;
  private readonly withoutNegative: Float64Array;
  private readonly positiveCount: number;
  private readonly negativeCount: number;
  private readonly rocArea: number;
  private readonly prArea: number;

  /** Takes the scores of the positive and the negative rows, each in ascending order. */
  constructor(positives: Float64Array, negatives: Float64Array) {
    [this.positiveCount, this.negativeCount] = [positives.length, negatives.length];
    let count = 0;
    for (let at = 0; at < positives.length; at++) if (positives[at] !== positives[at + 1]) count++;
    const thresholds = (this.thresholds = new Float64Array(count));
    const truePositives = (this.truePositives = new Uint32Array(count + 1));
    const falsePositives = (this.falsePositives = new Uint32Array(2 * count));
    for (let k = 0, positive = positives.length - 1, negative = negatives.length - 1; k < count; k++) {
      thresholds[k] = positives[positive--];
      while (positive >= 0 && positives[positive] === thresholds[k]) positive--;
      truePositives[k + 1] = positives.length - 1 - positive;
      while (negative >= 0 && negatives[negative] > thresholds[k]) negative--;
      falsePositives[2 * k] = negatives.length - 1 - negative;
      while (negative >= 0 && negatives[negative] === thresholds[k]) negative--;
      falsePositives[2 * k + 1] = negatives.length - 1 - negative;
    }

    const withoutPositive = (this.withoutPositive = new Float64Array(count + 1));
    const withoutNegative = (this.withoutNegative = new Float64Array(count + 1));
    let [pairs, trapezoids] = [0, 0];
    for (let k = count - 1; k >= 0; k--) {
      const [tp, fp, tpAfter, fpAfter] = [
        truePositives[k],
        falsePositives[2 * k],
        truePositives[k + 1],
        falsePositives[2 * k + 1],
      ];
      const whole = trapezoid(tp, fp, tpAfter, fpAfter);
      pairs += (tpAfter - tp) * (negatives.length - (fp + fpAfter) / 2);
      trapezoids += whole;
      if (tp > 0)
        withoutPositive[k] = withoutPositive[k + 1] + trapezoid(tp - 1, fp, tpAfter - 1, fpAfter) - whole;
      if (fp > 0)
        withoutNegative[k] = withoutNegative[k + 1] + trapezoid(tp, fp - 1, tpAfter, fpAfter - 1) - whole;
    }
    this.rocArea = pairs / positives.length / negatives.length;
    this.prArea = trapezoids / positives.length;
  }

  leaveOut(score: number, isPositive: boolean): void {
    const { thresholds, truePositives, falsePositives, positiveCount, negativeCount } = this;
    const k = this.firstAtOrBelow(score);
    if (thresholds[k] !== score) {
      this.roc = (this.rocArea - truePositives[k] / positiveCount) / (negativeCount - 1);
      this.pr = this.withoutNegative[k] / positiveCount;
      return;
    }
    const [tp, fp, tpAfter, fpAfter] = [
      truePositives[k],
      falsePositives[2 * k],
      truePositives[k + 1],
      falsePositives[2 * k + 1],
    ];
    const whole = trapezoid(tp, fp, tpAfter, fpAfter);
    if (isPositive) {
      const change = trapezoid(tp, fp, tpAfter - 1, fpAfter) - whole + this.withoutPositive[k + 1];
      this.roc = (this.rocArea - 1 + (fp + fpAfter) / 2 / negativeCount) / (positiveCount - 1);
      this.pr = (this.prArea + change) / (positiveCount - 1);
    } else {
      this.roc = (this.rocArea - (tp + tpAfter) / 2 / positiveCount) / (negativeCount - 1);
      this.pr =
        (trapezoid(tp, fp, tpAfter, fpAfter - 1) - whole + this.withoutNegative[k + 1]) / positiveCount;
    }
  }

  private firstAtOrBelow(score: number): number {
    let [low, high] = [0, this.thresholds.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.thresholds[middle] > score) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
