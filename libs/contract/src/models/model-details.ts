import { z } from 'zod';
import { Count, named } from '../common/schema.js';

const TermValue = named(
  'TermValue',
  z.object({ feature: z.string().describe('A column, or column=category.'), value: z.number() }),
);

const Cluster = named(
  'Cluster',
  z.object({
    cluster: z.int(),
    rowCount: Count,
    center: z.array(TermValue).describe('On the raw scale. For a category, its fraction of the rows.'),
  }),
);

const Component = named(
  'Component',
  z.object({
    name: z.string(),
    explainedVariance: z.number(),
    explainedVarianceRatio: z.number(),
    loadings: z.array(TermValue).describe('A unit vector whose largest entry is positive.'),
  }),
);

/** The fields of a model that only some algorithms fill. */
export const ModelDetails = z.object({
  trees: named(
    'TreeSummary',
    z.object({ treeCount: z.int(), leafCount: Count, maxDepth: z.int(), stoppedEarly: z.boolean() }),
  ).nullable(),
  clusters: z.array(Cluster).nullable().describe('Largest first.'),
  inertia: z
    .number()
    .nullable()
    .describe('The sum of squared distances from training rows to their centres.'),
  components: z.array(Component).nullable(),
});
export type ModelDetails = z.infer<typeof ModelDetails>;
