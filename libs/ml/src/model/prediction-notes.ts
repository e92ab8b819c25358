import { quote, quoteAll, type Warning } from '#contract';
import type { CategoricalFeature, Feature } from '../preprocessing/feature.js';
import { counted, warning } from '../warnings.js';

const MOST_EXAMPLES = 5;

interface Tally {
  feature: Feature;
  missing: number;
  infinite: number;
  isFilled: boolean;
  unseen: number;
  examples: Set<string>;
}

/** Counts, over any number of chunks, the values that a model had to stand in for. */
export class PredictionNotes {
  private readonly tallies = new Map<string, Tally>();

  addGaps(feature: Feature, missing: number, infinite: number, isFilled: boolean): void {
    if (missing + infinite === 0) return;
    const tally = this.tallyOf(feature);
    tally.missing += missing;
    tally.infinite += infinite;
    tally.isFilled = isFilled;
  }

  addUnseen(feature: CategoricalFeature, value: string, rows: number): void {
    const tally = this.tallyOf(feature);
    tally.unseen += rows;
    if (tally.examples.size < MOST_EXAMPLES) tally.examples.add(value);
  }

  warnings(): Warning[] {
    return [...this.tallies.values()].flatMap(describe);
  }

  private tallyOf(feature: Feature): Tally {
    const tally = this.tallies.get(feature.name) ?? {
      feature,
      missing: 0,
      infinite: 0,
      isFilled: true,
      unseen: 0,
      examples: new Set(),
    };
    this.tallies.set(feature.name, tally);
    return tally;
  }
}

function describe({ feature, missing, infinite, isFilled, unseen, examples }: Tally): Warning[] {
  const name = quote(feature.name);
  const used = (code: 'missingCode' | 'otherCode'): string =>
    `${feature.kind === 'numeric' ? 'the training mean' : quote(feature.categories[feature[code]].name)} was used instead.`;
  const outcome = isFilled ? used('missingCode') : 'the model predicted without it.';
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
      `such as ${quoteAll([...examples])}; ${used('otherCode')}`;
    warnings.push(warning('UNSEEN_CATEGORY', message));
  }
  return warnings;
}
