import type { Engine } from '../engine/engine.js';
import { extractSql, fitsFloatSql, fitsTypeSql, textSql } from './exact-sql.js';
import { type Digits, scalarTypeOf, type ValueType } from './widen.js';

/** What a column's values need of a type that is to hold them. */
export interface Extent extends Digits {
  /** As `scale`, without the zeros at the end. */
  usedScale: number;
  /** Whether a FLOAT would change one of its numbers, or one of its dates is beyond every TIMESTAMP. */
  exceedsWiderType: boolean;
}

export const NO_EXTENT: Extent = { whole: 0, scale: 0, usedScale: 0, exceedsWiderType: false };

type Measures = Partial<Record<keyof Extent, (value: string) => string>>;

const lengthOf =
  (pattern: string) =>
  (value: string): string =>
    `length(${extractSql(textSql(value), pattern)})`;
const unless = (test: string, value: string): string => `if(${value} IS NULL OR (${test}), 0, 1)`;

const MEASURES: Partial<Record<ValueType['type'], Measures>> = {
  INTEGER: {
    whole: lengthOf('([0-9]+)'),
    exceedsWiderType: (value) => unless(fitsFloatSql('INTEGER', value), value),
  },
  DECIMAL: {
    whole: lengthOf('^-?([0-9]*)'),
    // The zero shows the scale of a column that has no values.
    scale: (value) => lengthOf('[.]([0-9]*)')(`coalesce(${value}, CAST(0 AS DECIMAL(1, 0)))`),
    usedScale: lengthOf('[.]([0-9]*[1-9])'),
    exceedsWiderType: (value) => unless(fitsFloatSql('DECIMAL', value), value),
  },
  DATE: { exceedsWiderType: (value) => unless(fitsTypeSql('TIMESTAMP', value), value) },
};

/** The parts of an extent that decide whether a type holds the values. */
const NEEDED: Partial<Record<ValueType['type'], (keyof Extent)[]>> = {
  DECIMAL: ['whole', 'scale', 'usedScale'],
  FLOAT: ['exceedsWiderType'],
  TIMESTAMP: ['exceedsWiderType'],
};
const AGGREGATES_PER_QUERY = 300;

export interface Widening {
  sql: string;
  from: ValueType;
  to: ValueType;
}

/** Measures as much of each column as its widening depends on. If none depends on its values, no row is read. */
export async function measureExtents(
  engine: Pick<Engine, 'rows'>,
  relation: string,
  widenings: readonly Widening[],
): Promise<Extent[]> {
  const extents = widenings.map(() => ({ ...NO_EXTENT }));
  const wanted = widenings.flatMap(({ sql, from, to }, at) =>
    (NEEDED[scalarTypeOf(to)] ?? []).flatMap((key) => {
      const measure = MEASURES[scalarTypeOf(from)]?.[key];
      if (!measure) return [];
      const ofRow =
        from.type === 'LIST' ? `list_max(list_transform(${sql}, lambda x: ${measure('x')}))` : measure(sql);
      return [{ extent: extents[at], key, aggregate: `max(${ofRow})` }];
    }),
  );
  for (let start = 0; start < wanted.length; start += AGGREGATES_PER_QUERY) {
    const batch = wanted.slice(start, start + AGGREGATES_PER_QUERY);
    const [row] = await engine.rows(
      `SELECT ${batch.map((one) => one.aggregate).join(', ')} FROM ${relation}`,
    );
    batch.forEach(({ extent, key }, at) => {
      if (key === 'exceedsWiderType') extent[key] = Number(row[at]) > 0;
      else extent[key] = Number(row[at]);
    });
  }
  return extents;
}
