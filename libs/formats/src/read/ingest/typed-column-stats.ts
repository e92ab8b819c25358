import type { Column } from '#contract';
import { type Extent, measureExtents, NO_EXTENT, type Session, type ValueType, type Widening } from '#tables';

/** A column that already has a type: in a typed file, or in the dataset that is appended to. */
export interface TypedColumnStats {
  column: Column;
  isEmpty: boolean;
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

/** Measures only the columns that a plan asks about, which are those where two types meet. */
export class Extents {
  private readonly known = new Map<string, Map<string, Extent>>();
  private readonly wanted = new Map<string, Map<string, Widening>>();

  /** Until `measureWanted` has run, every type is taken to hold the values. */
  of({ column: from, relation, sql }: Omit<TypedColumnStats, 'isEmpty'>, to: ValueType): Extent {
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
