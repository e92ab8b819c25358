import type { ColumnType } from '#contract';
import { compareLabels, type Label } from '../data/labels.js';
import { parseDecimal } from '../model/parse-value.js';
import type { Predictor } from '../model/predictor.js';

/** The union of several models' classes. One class may appear in several types: 1, "1", "1.0" or true. */
export class LabelSet {
  readonly labels: Label[] = [];
  private byText = new Map<string, number>();

  constructor(predictors: readonly Pick<Predictor, 'labels' | 'targetType'>[]) {
    for (const { labels } of predictors) {
      this.labels.push(...(labels as Label[]).filter((label) => this.indexOf(label) < 0));
      this.sort(predictors[0].targetType);
    }
  }

  /** -1 for a class that no model knows. */
  indexOf(label: Label): number {
    const exact = this.byText.get(String(label));
    if (exact !== undefined) return exact;
    const value = valueOf(label);
    // Two texts that differ are two classes, even "01" and "1".
    const isSame = (known: Label): boolean => typeof known !== typeof label && valueOf(known) === value;
    return value === undefined ? -1 : this.labels.findIndex(isSame);
  }

  private sort(type: ColumnType): void {
    this.labels.sort((left, right) => compareLabels(left, right, type));
    this.byText = new Map(this.labels.map((label, index) => [String(label), index]));
  }
}

const valueOf = (label: Label): number | undefined =>
  typeof label === 'string' ? parseDecimal(label) : Number(label);
