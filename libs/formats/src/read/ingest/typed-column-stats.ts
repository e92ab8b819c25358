import type { Column } from '#contract';
import type { ColumnFacts } from '#manifest';
import {
  type Extent,
  identifier,
  measureExtents,
  NO_EXTENT,
  scalarTypeOf,
  scan,
  type Session,
  type ValueType,
  type Widening,
} from '#tables';
import type { EarlierTable } from './earlier-table.js';

/** A column that already has a type: in a typed file, or in the dataset that is appended to. */
export interface TypedColumnStats {
  column: Column;
  isEmpty: boolean;
  /** For exact numbers, if they are known without a scan. */
  digits?: ColumnFacts['digits'];
  /** Where its values are. */
  relation: string;
  sql: string;
}

const COLUMNS_PER_QUERY = 500;

export async function scanTypedColumns(
  session: Session,
  relation: string,
  columns: readonly { column: Column; sql: string }[],
): Promise<TypedColumnStats[]> {
  const stats: TypedColumnStats[] = [];
  for (let start = 0; start < columns.length; start += COLUMNS_PER_QUERY) {
    const batch = columns.slice(start, start + COLUMNS_PER_QUERY);
    const aggregates = batch.map(({ sql }) => `count(${sql}) = 0`);
    const [row] = await session.rows<boolean[]>(`SELECT ${aggregates.join(', ')} FROM ${relation}`);
    stats.push(...batch.map((one, index) => ({ ...one, relation, isEmpty: row[index] })));
  }
  return stats;
}

/** It scans only the columns that the stats leave open. */
export async function earlierColumnStats(
  session: Session,
  earlier: EarlierTable,
): Promise<TypedColumnStats[]> {
  const relation = scan(earlier);
  const known = new Map(earlier.known?.map((facts) => [facts.name, facts]));
  const columns = earlier.columns.map((column) => ({ column, sql: identifier(column.name) }));
  const open = columns.filter(({ column }) => known.get(column.name)?.isEmpty === undefined);
  const scanned = new Map((await scanTypedColumns(session, relation, open)).map((one) => [one.column, one]));
  return columns.map(({ column, sql }) => {
    const { isEmpty = false, digits } = known.get(column.name) ?? {};
    return scanned.get(column) ?? { column, sql, relation, isEmpty, digits };
  });
}

/** Measures only the columns that a plan asks about, which are those where two types meet. */
export class Extents {
  private readonly known = new Map<string, Map<string, Extent>>();
  private readonly wanted = new Map<string, Map<string, Widening>>();

  /** Until `measureWanted` has run, every type is taken to hold the values. */
  of({ column: from, relation, sql, digits }: Omit<TypedColumnStats, 'isEmpty'>, to: ValueType): Extent {
    if (digits && scalarTypeOf(to) === 'DECIMAL') return { ...NO_EXTENT, ...digits, usedScale: digits.scale };
    const key = JSON.stringify([sql, to.type, to.elementType]);
    const extent = this.known.get(relation)?.get(key);
    if (!extent)
      this.wanted.set(
        relation,
        (this.wanted.get(relation) ?? new Map<string, Widening>()).set(key, { sql, from, to }),
      );
    return extent ?? NO_EXTENT;
  }

  /** Returns whether there was anything to measure. */
  async measureWanted(session: Session): Promise<boolean> {
    const wanted = [...this.wanted];
    this.wanted.clear();
    for (const [relation, widenings] of wanted) {
      const extents = await measureExtents(session, relation, [...widenings.values()]);
      const known = this.known.get(relation) ?? new Map<string, Extent>();
      [...widenings.keys()].forEach((key, at) => known.set(key, extents[at]));
      this.known.set(relation, known);
    }
    return wanted.length > 0;
  }
}
