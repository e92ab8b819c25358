import { z } from 'zod';
import { Count, named } from '../common/schema.js';
import { Cell, ColumnType } from './table.js';

export const Quantile = named(
  'Quantile',
  z.object({ probability: z.number(), value: Cell }),
  'The value at rank ceil(probability × n).',
);
export type Quantile = z.infer<typeof Quantile>;

export const Histogram = named(
  'Histogram',
  z.object({ edges: z.array(Cell), counts: z.array(Count) }),
  'Bin i counts the values from edges[i] up to, but without, edges[i + 1]. The last bin of a FLOAT has both its edges.',
);
export type Histogram = z.infer<typeof Histogram>;

export const TopValue = named('TopValue', z.object({ value: Cell, count: Count }));
export type TopValue = z.infer<typeof TopValue>;

export const OutlierCount = named(
  'OutlierCount',
  z.object({
    lowerFence: z.number().nullable(),
    upperFence: z.number().nullable(),
    below: Count,
    above: Count,
  }),
  'The values strictly outside two fences. A fence beyond the range of a FLOAT is null.',
);
export type OutlierCount = z.infer<typeof OutlierCount>;

export const Lengths = named('Lengths', z.object({ min: Count, max: Count, mean: z.number() }));
export type Lengths = z.infer<typeof Lengths>;

export const ColumnProfile = named(
  'ColumnProfile',
  z.object({
    name: z.string(),
    type: ColumnType,
    count: Count.describe('Values that are not missing.'),
    missing: Count,
    distinct: Count.describe('Missing is not counted as a value.'),
    topValues: z.array(TopValue).describe('The most frequent first; of those that tie, the smallest.'),
    nonFinite: Count.describe('NaN and infinite values. The figures below leave them out.'),
    mean: z.number().nullable(),
    stddev: z.number().nullable().describe('The sample standard deviation.'),
    skew: z.number().nullable().describe('The adjusted Fisher-Pearson coefficient, G1.'),
    min: Cell.nullable(),
    max: Cell.nullable(),
    quantiles: z.array(Quantile),
    histogram: Histogram.nullable(),
    zeros: Count.nullable(),
    negatives: Count.nullable(),
    iqrOutliers: OutlierCount.nullable().describe('Over 1.5 interquartile ranges outside the quartiles.'),
    zScoreOutliers: OutlierCount.nullable().describe('Over 3 standard deviations from the mean.'),
    spanDays: z.number().nullable().describe('From min to max, for a DATE or TIMESTAMP.'),
    lengths: Lengths.nullable().describe('Of text in code points, and of lists in elements.'),
  }),
);
export type ColumnProfile = z.infer<typeof ColumnProfile>;
