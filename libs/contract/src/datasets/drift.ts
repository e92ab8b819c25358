import { z } from 'zod';
import { TopValue } from './column-profile.js';
import { Ref } from '../common/names.js';
import { Count, named } from '../common/schema.js';
import { Cell, ColumnType } from './table.js';

export const DriftSpec = named(
  'DriftSpec',
  z
    .strictObject({
      dataset: Ref,
      model: Ref.optional().describe('Compares its inputs with the dataset that it was trained on.'),
      reference: Ref.optional().describe('Instead of a model: the dataset to compare with.'),
      columns: z.array(z.string()).min(1).optional().describe('By default, the model’s inputs, or all.'),
      threshold: z
        .number()
        .min(0)
        .default(0.2)
        .describe('The population stability index from which a column may count as drifted.'),
    })
    .refine(
      (spec) => (spec.model === undefined) !== (spec.reference === undefined),
      'give either model or reference',
    ),
);
export type DriftSpec = z.infer<typeof DriftSpec>;

export const DriftBin = named(
  'DriftBin',
  z.object({
    kind: named('DriftBinKind', z.enum(['RANGE', 'VALUE', 'OTHER', 'MISSING'])),
    value: Cell.nullable().describe('Of a VALUE bin.'),
    lower: Cell.nullable().describe('Of a RANGE bin. Null for an open end.'),
    upper: Cell.nullable(),
    count: Count,
    referenceCount: Count,
  }),
  'A RANGE holds the values above lower and up to upper, unless upper has a VALUE bin of its own.',
);
export type DriftBin = z.infer<typeof DriftBin>;

export const DriftStatus = named(
  'DriftStatus',
  z.enum(['COMPARED', 'ABSENT', 'ADDED', 'TYPE_CHANGED', 'UNSUPPORTED_TYPE']),
  'ABSENT: only the reference has the column. ADDED: only the dataset has it.',
);
export type DriftStatus = z.infer<typeof DriftStatus>;

export const DriftKind = named('DriftKind', z.enum(['NUMERIC', 'TEMPORAL', 'CATEGORICAL']));
export type DriftKind = z.infer<typeof DriftKind>;

export const DriftReason = named(
  'DriftReason',
  z.object({
    code: named(
      'DriftReasonCode',
      z.enum([
        'DISTRIBUTION',
        'NEW_CATEGORIES',
        'VANISHED_CATEGORIES',
        'MINORITY_VALUES',
        'ABSENT',
        'TYPE_CHANGED',
      ]),
      'MINORITY_VALUES: a change in the rows that have neither a dominant value nor a missing one.',
    ),
    message: z.string(),
    psi: z.number().nullable().describe('The size of this change, as a population stability index.'),
    pValue: z.number().nullable(),
  }),
);
export type DriftReason = z.infer<typeof DriftReason>;

export const ColumnDrift = named(
  'ColumnDrift',
  z.object({
    name: z.string(),
    status: DriftStatus,
    drifted: z.boolean().describe('Also true for a column that is absent or changed its type.'),
    reasons: z
      .array(DriftReason)
      .optional()
      .describe('Why it drifted. Results stored by earlier releases lack it.'),
    type: ColumnType.nullable(),
    referenceType: ColumnType.nullable(),
    kind: DriftKind.nullable(),
    missingShare: z.number().nullable().describe('NaN and the infinities count as missing.'),
    referenceMissingShare: z.number().nullable(),
    mean: Cell.nullable().describe('A number, a timestamp or a time.'),
    referenceMean: Cell.nullable(),
    psi: z.number().nullable().describe('The population stability index over the bins.'),
    pValue: z.number().nullable().describe('Of the G-test that both tables fill the bins alike.'),
    ksStatistic: z.number().nullable().describe('The exact two-sample Kolmogorov-Smirnov statistic.'),
    unseenShare: z.number().nullable().describe('The share of rows in a category that the reference lacks.'),
    unseenExamples: z.array(TopValue).describe('Up to 5 such categories, the most frequent first.'),
    bins: z.array(DriftBin),
  }),
  'How one column differs from the reference. Statistics that do not apply are null.',
);
export type ColumnDrift = z.infer<typeof ColumnDrift>;

export const DriftResult = named(
  'DriftResult',
  z.object({
    rowCount: Count,
    referenceRowCount: Count,
    threshold: z.number(),
    driftedColumns: z.array(z.string()),
    columns: z.array(ColumnDrift),
  }),
);
export type DriftResult = z.infer<typeof DriftResult>;
