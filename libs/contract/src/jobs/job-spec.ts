import { z } from 'zod';
import { DriftSpec } from '../datasets/drift.js';
import { Engine } from '../datasets/engine.js';
import { EvaluateSpec } from '../models/evaluation.js';
import { Explain } from '../models/model.js';
import { Name, Ref } from '../common/names.js';
import { OutliersSpec } from '../datasets/outliers.js';
import { MAX_PROFILE_SAMPLE_SIZE } from '../datasets/profile.js';
import { PromoteSpec } from '../models/promotion.js';
import { ReadOptions } from '../datasets/reading.js';
import { named, oneOf, Seed } from '../common/schema.js';
import { Steps } from '../datasets/steps.js';
import { Cell, ColumnType } from '../datasets/table.js';
import { TrainSpec } from '../models/train-spec.js';

const SaveAs = Name.optional().describe('Stores the output as the next version of this dataset name.');

const ChosenEngine = Engine.optional().describe('By default, DUCKDB.');

export const IngestSpec = named(
  'IngestSpec',
  z
    .strictObject({
      upload: z.string().optional().describe('The id of an upload.'),
      dataset: Ref.optional().describe('Instead of an upload: reads the uploads behind this dataset again.'),
      name: Name.optional().describe(
        'Stores it as the next version of this name. By default, that of `dataset`.',
      ),
      append: z.boolean().optional().describe('Adds the rows to those of the name’s newest version.'),
      options: ReadOptions.optional(),
    })
    .refine(
      (spec) => (spec.upload === undefined) !== (spec.dataset === undefined),
      'give either upload or dataset',
    )
    .refine((spec) => spec.name ?? spec.dataset, { path: ['name'], message: 'required' })
    .refine((spec) => !spec.append || spec.upload, {
      path: ['append'],
      message: 'only an upload can be appended',
    }),
);
export type IngestSpec = z.infer<typeof IngestSpec>;

export const ProfileSpec = named(
  'ProfileSpec',
  z.strictObject({
    dataset: Ref,
    seed: Seed.optional().describe('For the samples.'),
    sampleSize: z
      .int()
      .min(0)
      .max(MAX_PROFILE_SAMPLE_SIZE)
      .optional()
      .describe('Rows in the sample for scatter plots.'),
    engine: ChosenEngine,
  }),
);
export type ProfileSpec = z.infer<typeof ProfileSpec>;

export const PredictSpec = named(
  'PredictSpec',
  z.strictObject({ model: Ref, dataset: Ref, explain: Explain, saveAs: SaveAs }),
);
export type PredictSpec = z.infer<typeof PredictSpec>;

export const TransformSpec = named(
  'TransformSpec',
  z.strictObject({ dataset: Ref, steps: Steps, engine: ChosenEngine, saveAs: SaveAs }),
);
export type TransformSpec = z.infer<typeof TransformSpec>;

export const QuerySpec = named(
  'QuerySpec',
  z.strictObject({
    sql: z.string().min(1).max(1_000_000).describe('One SELECT, in the engine’s dialect.'),
    tables: z
      .array(named('QueryTable', z.strictObject({ alias: z.string().min(1).max(200), dataset: Ref })))
      .max(100),
    parameters: z
      .array(
        named(
          'QueryParameter',
          z.strictObject({
            name: z
              .string()
              .optional()
              .describe('For $name (on Spark, :name). Without it, for ? or $1, in order.'),
            value: Cell.optional(),
            type: ColumnType.optional().describe('By default, that of the JSON value.'),
          }),
        ),
      )
      .max(1000)
      .optional(),
    engine: Engine.default('DUCKDB'),
    saveAs: SaveAs,
  }),
);
export type QuerySpec = z.infer<typeof QuerySpec>;

export const JobSpec = oneOf(
  'JobSpec',
  {
    ingest: IngestSpec,
    profile: ProfileSpec,
    transform: TransformSpec,
    query: QuerySpec,
    outliers: OutliersSpec,
    train: TrainSpec,
    predict: PredictSpec,
    evaluate: EvaluateSpec,
    drift: DriftSpec,
    promote: PromoteSpec,
  },
  'What a job is to do. It has exactly one key.',
);
export type JobSpec = z.infer<typeof JobSpec>;

export type SpecKey = keyof JobSpec;
export type SpecOf<Key extends SpecKey> = NonNullable<JobSpec[Key]>;
export const SPEC_KEYS = Object.keys(JobSpec.shape) as SpecKey[];

export const runsOnSpark = ({ profile, transform, query }: JobSpec): boolean =>
  (profile ?? transform ?? query)?.engine === 'SPARK';
