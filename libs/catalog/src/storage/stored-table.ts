import type { Column } from '#contract';

export interface StoredPart {
  objectKey: string;
  rowCount: number;
}

/** Where a dataset's rows are: Parquet objects, in row order. */
export interface StoredTable {
  columns: Column[];
  parts: StoredPart[];
}

export interface TableSlice {
  /** A table of one part. */
  table: StoredTable;
  offset: number;
  limit: number;
}

export const rowCountOf = (parts: readonly StoredPart[]): number =>
  parts.reduce((sum, part) => sum + part.rowCount, 0);

/** Up to `limit` rows from `offset` on, as one slice of each part that holds any. */
export function sliceTable({ columns, parts }: StoredTable, offset: number, limit: number): TableSlice[] {
  const slices: TableSlice[] = [];
  let partStart = 0;
  for (const part of parts) {
    const from = Math.max(offset - partStart, 0);
    const to = Math.min(offset + limit - partStart, part.rowCount);
    if (from < to) slices.push({ table: { columns, parts: [part] }, offset: from, limit: to - from });
    partStart += part.rowCount;
  }
  return slices;
}
