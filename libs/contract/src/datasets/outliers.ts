import { z } from 'zod';
import { Name, Ref } from '../common/names.js';
import { Count, named, Seed } from '../common/schema.js';
import type { Column } from './table.js';

export const OutlierMethod = named('OutlierMethod', z.enum(['IQR', 'Z_SCORE', 'DBSCAN', 'ISOLATION_FOREST']));
export type OutlierMethod = z.infer<typeof OutlierMethod>;

export const OutlierAction = named('OutlierAction', z.enum(['FLAG', 'REMOVE']));

export const DistanceMetric = named('DistanceMetric', z.enum(['EUCLIDEAN', 'MANHATTAN']));
export type DistanceMetric = z.infer<typeof DistanceMetric>;

/** Not in the schemas, where a default could not be told from a field that the method does not take. */
export const OUTLIER_DEFAULTS = {
  multiplier: 1.5,
  threshold: 3,
  minPoints: 5,
  metric: 'EUCLIDEAN',
  standardize: true,
  contamination: 0.05,
  treeCount: 200,
  seed: 0,
} as const;

const byDefault = (field: keyof typeof OUTLIER_DEFAULTS, text: string): string =>
  `${text} By default ${OUTLIER_DEFAULTS[field]}.`;

const FIELDS = {
  columns: z
    .array(z.string())
    .min(1)
    .optional()
    .describe('Names, or patterns with * and ?. By default the numeric columns that do not look like ids.'),
  method: OutlierMethod,
  action: OutlierAction.default('FLAG'),
  multiplier: z
    .number()
    .min(0)
    .optional()
    .describe(byDefault('multiplier', 'IQR: how many interquartile ranges a fence lies from its quartile.')),
  threshold: z
    .number()
    .positive()
    .optional()
    .describe(byDefault('threshold', 'Z_SCORE: how many standard deviations a bound lies from the mean.')),
  eps: z
    .number()
    .positive()
    .optional()
    .describe('DBSCAN: the radius of a neighbourhood. By default it is suggested from the data.'),
  minPoints: z
    .int()
    .min(1)
    .max(100_000)
    .optional()
    .describe(byDefault('minPoints', 'DBSCAN: the rows within eps, itself included, that make a core row.')),
  metric: DistanceMetric.optional().describe(byDefault('metric', 'DBSCAN: how distance is measured.')),
  standardize: z
    .boolean()
    .optional()
    .describe(byDefault('standardize', 'DBSCAN: measures each column in standard deviations.')),
  contamination: z
    .number()
    .min(0)
    .max(0.5)
    .optional()
    .describe(byDefault('contamination', 'ISOLATION_FOREST: the share of the rows to call outliers.')),
  treeCount: z
    .int()
    .min(1)
    .max(2000)
    .optional()
    .describe(byDefault('treeCount', 'ISOLATION_FOREST: the size of the forest.')),
  seed: Seed.optional().describe(
    byDefault('seed', 'For ISOLATION_FOREST, and for the eps that DBSCAN suggests.'),
  ),
};

const FIELDS_OF_METHOD: Record<OutlierMethod, string[]> = {
  IQR: ['multiplier'],
  Z_SCORE: ['threshold'],
  DBSCAN: ['eps', 'minPoints', 'metric', 'standardize', 'seed'],
  ISOLATION_FOREST: ['contamination', 'treeCount', 'seed', 'modelName'],
};

function fitsMethod(options: { method: OutlierMethod }, context: z.RefinementCtx): void {
  const { method } = options;
  for (const [field, input] of Object.entries<unknown>(options)) {
    const methods = OutlierMethod.options.filter((other) => FIELDS_OF_METHOD[other].includes(field));
    if (input === undefined || methods.length === 0 || methods.includes(method)) continue;
    const message = `${method} does not take this field, so leave it out or use ${methods.join(' or ')}`;
    context.addIssue({ code: 'custom', path: [field], input, message });
  }
}

export const OutliersStep = named('OutliersStep', z.strictObject(FIELDS).superRefine(fitsMethod));
export type OutliersStep = z.infer<typeof OutliersStep>;

export const OutliersSpec = named(
  'OutliersSpec',
  z
    .strictObject({
      dataset: Ref,
      ...FIELDS,
      saveAs: Name.optional().describe('Stores the rows as the next version of this name.'),
      modelName: Name.optional().describe(
        'ISOLATION_FOREST: stores the model as the next version of this name.',
      ),
    })
    .superRefine(fitsMethod),
);
export type OutliersSpec = z.infer<typeof OutliersSpec>;

export const OutlierBounds = named(
  'OutlierBounds',
  z.object({
    column: z.string(),
    lower: z.number().nullable(),
    upper: z.number().nullable(),
    belowCount: Count,
    aboveCount: Count,
  }),
  'A value on a bound is inside. A bound is null if the column has no finite value, or if it overflows.',
);
export type OutlierBounds = z.infer<typeof OutlierBounds>;

export const OutliersResult = named(
  'OutliersResult',
  z.object({
    method: OutlierMethod,
    action: OutlierAction,
    usedColumns: z.array(z.string()),
    rowCount: Count.describe('The rows examined, before any were removed.'),
    outlierCount: Count,
    incompleteRowCount: Count.describe('Rows that lack a value in a used column.'),
    unjudgedRowCount: Count.describe('Rows that could not be scored. They are never outliers.'),
    bounds: z.array(OutlierBounds).describe('Empty unless the method is IQR or Z_SCORE.'),
    scoreThreshold: z.number().nullable().describe('Outliers have an outlier_score above this.'),
    eps: z.number().nullable(),
    isEpsSuggested: z.boolean().nullable(),
    clusterCount: Count.nullable(),
    coreCount: Count.nullable(),
    borderCount: Count.nullable(),
  }),
);
export type OutliersResult = z.infer<typeof OutliersResult>;

/** What FLAG adds. Each takes the place of a column of its name, in any case of letters, or comes last. */
export function addedOutlierColumns({ method, action }: Pick<OutliersStep, 'method' | 'action'>): Column[] {
  if (action === 'REMOVE') return [];
  const added: Column[] = [
    { name: 'is_outlier', type: 'BOOLEAN' },
    { name: 'outlier_score', type: 'FLOAT' },
    { name: 'outlier_columns', type: 'LIST', elementType: 'STRING' },
  ];
  if (method === 'DBSCAN')
    added.push({ name: 'cluster', type: 'INTEGER' }, { name: 'point_type', type: 'STRING' });
  return added;
}
