import { quote, quoteAll, type Warning } from '#contract';
import type { CategoricalFeature, Feature } from '../preprocessing/feature.js';
import { counted, warning } from '../warnings.js';

const MAX_EXAMPLES = 5;

interface FeatureCounts {
  name: string;
  /** What the model substituted for a missing value, and for an unseen category. */
  standIns: { missing: string; unseen: string };
  missing: number;
  infinite: number;
  isFilled: boolean;
  unseen: number;
  examples: string[];
}

/**
 * The notes as JSON, so that several workers' notes can be merged. Child jobs return these: do not rename the
 * keys.
 */
export type NoteCounts = FeatureCounts[];

/** Counts the missing, infinite and unseen values that a model met, over any number of chunks. */
export class PredictionNotes {
  private readonly countsByFeature = new Map<string, FeatureCounts>();
  private readonly others = new Map<Feature, Warning>();

  /** A warning that counts nothing. A feature keeps its first. */
  addOnce(feature: Feature, describe: () => Warning): void {
    if (!this.others.has(feature)) this.others.set(feature, describe());
  }

  addMissing(feature: Feature, missing: number, infinite: number, isFilled: boolean): void {
    if (missing + infinite > 0) this.addCounts([{ ...emptyCounts(feature), missing, infinite, isFilled }]);
  }

  addUnseen(feature: CategoricalFeature, value: string, rows: number): void {
    this.addCounts([{ ...emptyCounts(feature), unseen: rows, examples: [value] }]);
  }

  addCounts(counts: NoteCounts): void {
    for (const more of counts) {
      const featureCounts = this.countsByFeature.get(more.name);
      if (!featureCounts) {
        this.countsByFeature.set(more.name, more);
        continue;
      }
      featureCounts.missing += more.missing;
      featureCounts.infinite += more.infinite;
      featureCounts.unseen += more.unseen;
      featureCounts.isFilled &&= more.isFilled;
      featureCounts.examples = [...new Set([...featureCounts.examples, ...more.examples])].slice(
        0,
        MAX_EXAMPLES,
      );
    }
  }

  counts(): NoteCounts {
    return [...this.countsByFeature.values()];
  }

  warnings(): Warning[] {
    return [...this.counts().flatMap(describe), ...this.others.values()];
  }
}

function emptyCounts(feature: Feature): FeatureCounts {
  const standIn = (code: 'missingCode' | 'otherCode'): string =>
    feature.kind === 'numeric' ? 'the training mean' : quote(feature.categories[feature[code]].name);
  const standIns = { missing: standIn('missingCode'), unseen: standIn('otherCode') };
  return { name: feature.name, standIns, missing: 0, infinite: 0, isFilled: true, unseen: 0, examples: [] };
}

function describe({
  standIns,
  missing,
  infinite,
  isFilled,
  unseen,
  examples,
  ...featureCounts
}: FeatureCounts): Warning[] {
  const name = quote(featureCounts.name);
  const outcome = isFilled ? `${standIns.missing} was used instead.` : 'the model predicted without it.';
  const warnings: Warning[] = [];
  if (missing > 0) {
    warnings.push(warning('MISSING_VALUES', `${name} is missing in ${counted(missing, 'row')}; ${outcome}`));
  }
  if (infinite > 0) {
    const message = `${name} is infinite or beyond ±1e100 in ${counted(infinite, 'row')}; ${outcome}`;
    warnings.push(warning('INFINITE_VALUES', message));
  }
  if (unseen > 0) {
    const message =
      `${name} has a category that the model does not know in ${counted(unseen, 'row')}, ` +
      `such as ${quoteAll(examples)}; ${standIns.unseen} was used instead.`;
    warnings.push(warning('UNSEEN_CATEGORY', message));
  }
  return warnings;
}
