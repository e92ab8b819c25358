import { z } from 'zod';
import { Wait } from './page.js';
import { Count, named } from './schema.js';
import { Cell, ColumnType } from './table.js';

export const Quantile = named(
  'Quantile',
  z.object({ probability: z.number(), value: Cell }),
  'The value at rank ceil(probability × n).',
);
export type Quantile = z.infer<typeof Quantile>;

export const ColumnProfile = named(
  'ColumnProfile',
  z.object({
    name: z.string(),
    type: ColumnType,
    count: Count.describe('Values that are not missing.'),
    missing: Count,
    distinct: Count.describe('Missing is not counted as a value.'),
    nonFinite: Count.describe('NaN and infinite values. The figures below leave them out.'),
    mean: z.number().nullable(),
    stddev: z.number().nullable().describe('The sample standard deviation.'),
    min: Cell.nullable(),
    max: Cell.nullable(),
    quantiles: z.array(Quantile),
  }),
);
export type ColumnProfile = z.infer<typeof ColumnProfile>;

export const Profile = named('Profile', z.object({ rowCount: Count, columns: z.array(ColumnProfile) }));
export type Profile = z.infer<typeof Profile>;

export const ProfileQuery = z.strictObject({
  wait: Wait.default(5).describe('Seconds to wait for a profile that is being made.'),
});
export type ProfileQuery = z.infer<typeof ProfileQuery>;
