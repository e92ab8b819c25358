import type { ColumnType } from '#contract';
import type { CategoricalFeature, Feature } from '../preprocessing/feature.js';
import type { Port } from './graph.js';

/** Where a feature's values come from. */
export interface FeatureSource {
  /** The raw column. */
  column: string;
  /** What the model's steps put in place of a missing value, in the feature's unit. */
  fill: number | string | null;
}

export interface Input extends Port, FeatureSource {
  feature: Feature;
  /** The placeholder for missing text. Null for numbers, which use NaN. */
  missing: string | null;
}

const UNITS: Partial<Record<ColumnType, string>> = {
  BOOLEAN: '1 or 0',
  DATE: 'Days since 1970',
  TIMESTAMP: 'Days since 1970, in UTC',
  TIME: 'Seconds since midnight',
};

/** One for each feature, named after its column unless an output has that name. */
export function inputsOf(
  features: readonly Feature[],
  sources: readonly FeatureSource[],
  outputNames: readonly string[],
): Input[] {
  // Runtimes in JavaScript take their inputs as an object, which would lose this key.
  const reserved = new Set([...outputNames, '__proto__']);
  const taken = new Set([...reserved, ...sources.map(({ column }) => column)]);
  return features.map((feature, index) => {
    let name = sources[index].column;
    if (reserved.has(name)) while (taken.has(name)) name += '_input';
    const input = { ...sources[index], feature, name };
    if (feature.kind === 'numeric') {
      return {
        ...input,
        type: 'double',
        missing: null,
        description: `${UNITS[feature.type] ?? 'A number'}; NaN if missing.`,
      };
    }
    const missing = missingPlaceholder(feature);
    return { ...input, type: 'string', missing, description: `Text; ${JSON.stringify(missing)} if missing.` };
  });
}

/** ONNX has no null. The empty text stands for it, unless that is a category of its own. */
function missingPlaceholder({ categories, keptCount }: CategoricalFeature): string {
  const kept = new Set(categories.slice(0, keptCount).map(({ name }) => name));
  let placeholder = '';
  while (kept.has(placeholder)) placeholder = `<${placeholder || 'missing'}>`;
  return placeholder;
}
