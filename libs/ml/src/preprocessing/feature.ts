import type { Column, ColumnType } from '#contract';
import type { Design, Term } from '../data/batch.js';
import type { FrameRequest } from '../frame.js';

export interface NumericFeature {
  kind: 'numeric';
  name: string;
  type: ColumnType;
  /** Also imputed for missing values. */
  mean: number;
  deviation: number;
}

export interface Category {
  name: string;
  /** Its fraction of the training rows. */
  share: number;
}

export interface CategoricalFeature {
  kind: 'categorical';
  name: string;
  type: ColumnType;
  /** Indexed by code: the kept values by descending frequency, then "(other)" and "(missing)" if they are used. */
  categories: Category[];
  keptCount: number;
  /** The code of a value that is not among those kept. */
  otherCode: number;
  missingCode: number;
}

/** What preprocessing learned about one column. It is stored in the model file. */
export type Feature = NumericFeature | CategoricalFeature;

export const requestOf = ({ name, type }: Column): FrameRequest => ({
  name,
  kind: type === 'STRING' ? 'categorical' : 'numeric',
});

/** The values that have a code of their own, the most frequent first. */
export const keptCategories = ({ categories, keptCount }: CategoricalFeature): string[] =>
  categories.slice(0, keptCount).map(({ name }) => name);

export const scaleOf = (feature: NumericFeature): number => feature.deviation || 1;

export const inBatchOrder = (features: readonly Feature[]): Feature[] => [
  ...features.filter(({ kind }) => kind === 'numeric'),
  ...features.filter(({ kind }) => kind === 'categorical'),
];

export function designOf(features: readonly Feature[], rowCount: number): Design {
  const numeric = features.filter((feature) => feature.kind === 'numeric');
  const categorical = features.filter((feature) => feature.kind === 'categorical');
  const oneHot = categorical.map((feature) => oneHotTerms(feature, rowCount));
  return {
    numericCount: numeric.length,
    categoryCounts: categorical.map((feature) => feature.categories.length),
    terms: [...numeric.map(numericTerm), ...oneHot.flatMap((terms) => terms.slice(1))],
    referenceTerms: oneHot.map((terms) => terms[0]),
  };
}

function numericTerm(feature: NumericFeature): Term {
  const { name, mean, deviation } = feature;
  return { name, column: name, center: mean, scale: scaleOf(feature), deviation };
}

function oneHotTerms(feature: CategoricalFeature, rowCount: number): Term[] {
  return feature.categories.map(({ name, share }) => ({
    name: `${feature.name}=${name}`,
    column: feature.name,
    center: 0,
    scale: 1,
    share,
    deviation: Math.sqrt((share * (1 - share) * rowCount) / (rowCount - 1)),
  }));
}
