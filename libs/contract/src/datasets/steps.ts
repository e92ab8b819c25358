import { z } from 'zod';
import { Ref } from '../common/names.js';
import { OutliersStep } from './outliers.js';
import { Count, named, oneOf, Seed } from '../common/schema.js';
import { Cell, ColumnType } from './table.js';

const NewName = z
  .string()
  .min(1)
  .max(1000)
  .refine((name) => !/[\p{Cc}\p{Cs}]/u.test(name), 'a column name may not hold control characters');
const Patterns = z.array(z.string()).min(1).describe('Names, or patterns with * and ?.');
export const Expression = z
  .string()
  .min(1)
  .max(100_000)
  .describe('A SQL expression over the columns of one row.');

const OnError = named(
  'OnError',
  z.enum(['FAIL', 'NULL']),
  'What becomes of a value that does not fit.',
).default('FAIL');
const As = NewName.optional().describe('The new column. By default it replaces the old one.');
const OneOrMany = { column: z.string().optional(), columns: Patterns.optional() };
const ScalarType = ColumnType.refine(
  (type) => type !== 'LIST' && type !== 'DECIMAL',
  'a LIST is made by split, and a DECIMAL by derive',
);

function hasOneOrMany(
  step: { column?: string; columns?: string[]; as?: string },
  context: z.RefinementCtx,
): void {
  if ((step.column === undefined) === (step.columns === undefined))
    context.addIssue('give either column or columns');
  else if (step.columns && step.as !== undefined)
    context.addIssue('`as` names one column, so give column, not columns');
}

export const Metric = named(
  'Metric',
  z
    .strictObject({
      fn: named(
        'AggregateFunction',
        z.enum(['COUNT', 'DISTINCT', 'SUM', 'MEAN', 'MIN', 'MAX', 'STDDEV', 'MEDIAN', 'QUANTILE']),
      ),
      column: z.string().optional().describe('COUNT without one counts rows.'),
      probability: z.number().min(0).max(1).optional().describe('For QUANTILE.'),
      as: NewName.optional().describe('By default, such as mean_Fare.'),
    })
    .refine((metric) => metric.fn === 'COUNT' || metric.column !== undefined, {
      path: ['column'],
      message: 'required',
    })
    .refine(
      (metric) => (metric.fn === 'QUANTILE') === (metric.probability !== undefined),
      'QUANTILE, and nothing else, takes a probability',
    ),
);
export type Metric = z.infer<typeof Metric>;

export const SortKey = named(
  'SortKey',
  z.strictObject({ column: z.string(), descending: z.boolean().default(false) }),
  'Missing values come last either way.',
);
export type SortKey = z.infer<typeof SortKey>;

export const AggregateStep = named(
  'AggregateStep',
  z.strictObject({ groupBy: z.array(z.string()).default([]), metrics: z.array(Metric).min(1) }),
);

export const Step = oneOf(
  'Step',
  {
    select: named('SelectStep', z.strictObject({ columns: Patterns })),
    drop: named('DropStep', z.strictObject({ columns: Patterns })),
    rename: named('RenameStep', z.strictObject({ column: z.string(), as: NewName })),
    cast: named(
      'CastStep',
      z
        .strictObject({
          ...OneOrMany,
          type: ScalarType,
          format: z
            .string()
            .min(1)
            .max(100)
            .optional()
            .describe('For dates in text: a pattern such as %d/%m/%Y.'),
          onError: OnError,
          as: As,
        })
        .superRefine(hasOneOrMany),
    ),
    filter: named('FilterStep', z.strictObject({ where: Expression })),
    derive: named('DeriveStep', z.strictObject({ name: NewName, expression: Expression })),
    fillMissing: named(
      'FillMissingStep',
      z
        .strictObject({
          ...OneOrMany,
          strategy: named('FillStrategy', z.enum(['MEAN', 'MEDIAN', 'MODE', 'CONSTANT'])).default('CONSTANT'),
          value: Cell.optional().describe('For CONSTANT.'),
          groupBy: z.array(z.string()).min(1).optional().describe('Learns a value for each group.'),
        })
        .superRefine(hasOneOrMany)
        .refine(
          (step) => (step.strategy === 'CONSTANT') === (step.value !== undefined),
          'give either a value, or the strategy MEAN, MEDIAN or MODE',
        )
        .refine((step) => step.strategy !== 'CONSTANT' || !step.groupBy, 'a constant takes no groupBy'),
    ),
    dropMissing: named(
      'DropMissingStep',
      z.strictObject({
        columns: Patterns.optional(),
        how: named('DropMissingHow', z.enum(['ANY', 'ALL'])).default('ANY'),
      }),
    ),
    dropDuplicates: named(
      'DropDuplicatesStep',
      z.strictObject({ columns: Patterns.optional() }),
      'Keeps the first of each.',
    ),
    split: named(
      'SplitStep',
      z
        .strictObject({
          ...OneOrMany,
          separator: z.string().min(1).max(100).describe('Plain text, not a regular expression.'),
          type: ScalarType.default('STRING').describe('The type of the elements.'),
          nullWords: z
            .array(z.string())
            .max(100)
            .optional()
            .describe('By default, none for text, and None, NA and the like otherwise.'),
          onError: OnError,
          as: As,
        })
        .superRefine(hasOneOrMany),
    ),
    explode: named(
      'ExplodeStep',
      z
        .strictObject({
          ...OneOrMany,
          as: As,
          position: NewName.optional().describe('A new column for the element’s position, from 0.'),
          keepEmpty: z.boolean().default(false).describe('Keeps a row whose lists are empty or missing.'),
        })
        .superRefine(hasOneOrMany),
    ),
    parseDuration: named(
      'ParseDurationStep',
      z.strictObject({ column: z.string(), as: As, onError: OnError }),
      'ISO 8601 text to seconds.',
    ),
    bucketize: named(
      'BucketizeStep',
      z.strictObject({
        column: z.string(),
        splits: z
          .array(Cell)
          .min(2)
          .max(1001)
          .describe('Rising numbers. The ends may be "-Infinity" and "Infinity".'),
        labels: z
          .array(z.string())
          .optional()
          .describe('One for each bucket. By default they are numbered from 0.'),
        as: As,
        onError: OnError,
      }),
    ),
    indexStrings: named('IndexStringsStep', z.strictObject({ column: z.string(), as: As })),
    decode: named(
      'DecodeStep',
      z
        .strictObject({
          column: z.string(),
          map: z
            .array(named('CodeLabel', z.strictObject({ code: Cell, label: z.string() })))
            .min(1)
            .optional(),
          codeBook: Ref.optional().describe(
            'A dataset that was uploaded as a JSON object of codes and labels, or of such objects.',
          ),
          section: z
            .string()
            .optional()
            .describe('The key of the code book to use. By default, the column’s name.'),
          unknown: named('UnknownCode', z.enum(['KEEP', 'NULL', 'FAIL'])).default('KEEP'),
          as: As,
        })
        .refine(
          (step) => (step.map === undefined) !== (step.codeBook === undefined),
          'give either map or codeBook',
        ),
    ),
    join: named(
      'JoinStep',
      z
        .strictObject({
          dataset: Ref,
          on: z.array(z.string()).min(1),
          rightOn: z
            .array(z.string())
            .optional()
            .describe('The keys’ names in the other dataset, if they differ.'),
          how: named('JoinKind', z.enum(['INNER', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI'])).default('INNER'),
          suffix: NewName.default('_right').describe(
            'Added to those of the other dataset’s names that are taken.',
          ),
        })
        .refine(
          (step) => !step.rightOn || step.rightOn.length === step.on.length,
          'rightOn must have as many names as on',
        ),
    ),
    union: named(
      'UnionStep',
      z.strictObject({ dataset: Ref, allowMissingColumns: z.boolean().default(false) }),
      'Adds rows, matching columns by name.',
    ),
    outliers: OutliersStep,
    aggregate: AggregateStep,
    pivot: named(
      'PivotStep',
      z.strictObject({
        groupBy: z.array(z.string()).default([]),
        column: z.string().describe('Each of its values becomes a column.'),
        values: z.array(Cell).min(1).max(1000).optional().describe('By default, all that it has.'),
        metric: Metric,
      }),
    ),
    sort: named('SortStep', z.strictObject({ by: z.array(SortKey).min(1) })),
    limit: named('LimitStep', z.strictObject({ count: Count.min(0) })),
    sample: named(
      'SampleStep',
      z
        .strictObject({
          fraction: z.number().min(0).max(1).optional(),
          count: Count.min(0).optional(),
          seed: Seed.default(0),
        })
        .refine(
          (step) => (step.fraction === undefined) !== (step.count === undefined),
          'give either fraction or count',
        ),
    ),
  },
  'One change to a table. It has exactly one key.',
);
export type Step = z.infer<typeof Step>;
/** A step as a client may write it, without the fields that have defaults. */
export type StepInput = z.input<typeof Step>;

export type StepKey = keyof Step;
export type StepOf<Key extends StepKey> = NonNullable<Step[Key]>;

export const Steps = z.array(Step).max(200);
