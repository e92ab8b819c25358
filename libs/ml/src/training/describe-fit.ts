import type { ModelDetails, ModelReport } from '#contract';
import type { Pipeline } from './fit-pipeline.js';

type Description = ModelDetails &
  Pick<ModelReport, 'intercept' | 'intercepts' | 'coefficients' | 'referenceCategories'>;

const NO_DETAILS: ModelDetails = { trees: null, clusters: null, inertia: null, components: null };

/** The part of the report that describes the fitted model. Coefficients are sorted by class, then by feature. */
export function describeFit({ features, fit }: Pipeline): Description {
  const positions = new Map(features.map(({ name }, index) => [name, index]));
  const outputLabels = fit.intercepts.map(({ label }) => label);
  const coefficients = fit.coefficients
    .map(({ column, ...coefficient }) => ({
      coefficient,
      rank: outputLabels.indexOf(coefficient.label) * features.length + (positions.get(column) ?? 0),
    }))
    .sort((left, right) => left.rank - right.rank)
    .map(({ coefficient }) => coefficient);
  return {
    ...NO_DETAILS,
    ...fit.details,
    intercept: fit.intercepts.length === 1 ? fit.intercepts[0].estimate : null,
    intercepts: fit.intercepts,
    coefficients,
    referenceCategories: (fit.intercepts.length > 0 ? features : [])
      .filter((feature) => feature.kind === 'categorical')
      .map(({ name, categories }) => ({ column: name, category: categories[0].name })),
  };
}
