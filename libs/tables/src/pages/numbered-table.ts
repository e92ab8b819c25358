import { storedType } from '../columns/column-types.js';
import { UniqueNames } from '../columns/unique-names.js';
import type { Session } from '../engine/session.js';
import { foldCase, identifier } from '../sql/quoting.js';
import { type LocalTable, pathsOf } from '../storage/local-table.js';
import { readParts } from '../storage/read-parts.js';
import { fieldsOf } from '../type-mapping/fields.js';

/** Where a row is stored. DuckDB can skip row groups by these two numbers, but not by a position computed from them. */
export interface RowLocation {
  part: number;
  row: number;
}

/** A table as `scan` gives it, with hidden columns that say where each row is stored. */
export class NumberedTable {
  private readonly starts: number[] = [];

  private constructor(
    table: LocalTable,
    readonly relation: string,
    /** The SQL names of the hidden columns. */
    readonly part: string,
    readonly row: string,
  ) {
    let start = 0;
    for (const { rowCount } of table.parts) {
      this.starts.push(start);
      start += rowCount;
    }
  }

  static async of(session: Session, table: LocalTable): Promise<NumberedTable> {
    const names = new UniqueNames(table.columns.map(({ name }) => name));
    const [part, row] = ['stored_part', 'stored_row'].map((name) => identifier(names.claim(name)));
    const { source: files, valueSql } = readParts(table.columns, pathsOf(table));
    const stored = table.parts.length > 0 ? await fieldsOf(session, files) : [];
    // Renamed, so that a column named file_row_number does not hide DuckDB's own.
    const renamed = new Map(stored.map(({ name }, index) => [foldCase(name), `c${index}`]));
    const values = table.columns.map((column) => {
      const value = renamed.get(foldCase(column.name));
      return `${value ? valueSql(column, value) : `CAST(NULL AS ${storedType(column)})`} AS ${identifier(column.name)}`;
    });
    const source =
      table.parts.length > 0
        ? `${files} AS parts(${[...renamed.values()].join(', ')})`
        : '(SELECT 0 AS file_index, 0 AS file_row_number WHERE false)';
    const relation = `(SELECT ${values.join(', ')}, file_index AS ${part}, file_row_number AS ${row} FROM ${source})`;
    return new NumberedTable(table, relation, part, row);
  }

  locationOf(position: number): RowLocation {
    const part = this.starts.findLastIndex((start) => start <= position);
    return { part, row: position - this.starts[part] };
  }

  positionOf({ part, row }: RowLocation): number {
    return this.starts[part] + row;
  }

  /** SQL for the rows at some positions, in the order given. */
  select(values: string, positions: readonly number[]): string {
    const locations = positions.map((position) => this.locationOf(position));
    const inList = (numbers: number[]): string => `IN (${[...new Set(numbers)].join(', ')})`;
    const rank = `list_position([${positions.join(', ')}], [${this.starts.join(', ')}][CAST(${this.part} AS BIGINT) + 1] + ${this.row})`;
    return `SELECT ${values} FROM ${this.relation}
      WHERE ${this.part} ${inList(locations.map(({ part }) => part))} AND ${this.row} ${inList(locations.map(({ row }) => row))}
        AND ${rank} IS NOT NULL
      ORDER BY ${rank}`;
  }
}
