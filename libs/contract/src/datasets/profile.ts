import { z } from 'zod';
import { ColumnProfile } from './column-profile.js';
import { Wait } from '../common/page.js';
import { Count, named } from '../common/schema.js';
import { Step } from './steps.js';
import { Row } from './table.js';

export const DEFAULT_PROFILE_SAMPLE_SIZE = 500;
export const MAX_PROFILE_SAMPLE_SIZE = 10_000;

const Matrix = z.array(z.array(z.number().nullable()));

export const Correlations = named(
  'Correlations',
  z.object({ columns: z.array(z.string()), pearson: Matrix, spearman: Matrix }),
  'Each pair is taken over the rows where both are finite, and is null if either does not vary there.',
);
export type Correlations = z.infer<typeof Correlations>;

export const ProfileSample = named(
  'ProfileSample',
  z.object({ seed: z.int(), columns: z.array(z.string()), rows: z.array(Row) }),
  'Random rows of the numeric columns, in table order, for scatter matrices.',
);
export type ProfileSample = z.infer<typeof ProfileSample>;

export const AlertCode = named(
  'AlertCode',
  z.enum([
    'DUPLICATE_ROWS',
    'HIGHLY_CORRELATED',
    'MOSTLY_MISSING',
    'MISSING',
    'CONSTANT',
    'ID_LIKE',
    'NUMBERS_AS_TEXT',
    'NON_FINITE',
    'SKEWED',
    'IMBALANCED',
    'SENTINEL_VALUES',
    'DATASET_WARNING',
  ]),
);
export type AlertCode = z.infer<typeof AlertCode>;

export const Alert = named(
  'Alert',
  z.object({
    code: AlertCode,
    warningCode: z.string().optional().describe('For DATASET_WARNING: the code of the warning.'),
    columns: z.array(z.string()),
    message: z.string(),
    step: Step.nullable().describe('A step of a transform job that fixes it.'),
  }),
);
export type Alert = z.infer<typeof Alert>;

export const Approximation = named(
  'Approximation',
  z.object({
    code: named(
      'ApproximationCode',
      z.enum([
        'PEARSON_SAMPLED',
        'SPEARMAN_SAMPLED',
        'CORRELATION_COLUMNS_CAPPED',
        'SAMPLE_COLUMNS_CAPPED',
        'DETAIL_REDUCED',
        'VALUES_SHORTENED',
        'ALERTS_CAPPED',
      ]),
    ),
    message: z.string(),
  }),
);
export type Approximation = z.infer<typeof Approximation>;

export const Profile = named(
  'Profile',
  z.object({
    rowCount: Count,
    duplicateRows: Count.describe('Rows that equal an earlier row.'),
    columns: z.array(ColumnProfile),
    correlations: Correlations,
    sample: ProfileSample,
    alerts: z.array(Alert),
    approximations: z.array(Approximation).describe('The figures that are approximate or incomplete.'),
  }),
);
export type Profile = z.infer<typeof Profile>;

export const ProfileQuery = z.strictObject({
  wait: Wait.default(5).describe('Seconds to wait for a profile that is being made.'),
});
export type ProfileQuery = z.infer<typeof ProfileQuery>;
