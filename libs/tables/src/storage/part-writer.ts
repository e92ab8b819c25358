import type { DuckDBValue } from '@duckdb/node-api';
import type { Progress } from '../progress.js';

/** What writing a Parquet part needs from a DuckDB session. */
export interface PartWriter {
  /** The limits of the whole process. */
  readonly options: { memoryBytes: number; threads: number; mayRaiseLimit?: boolean };
  /** The lower limits that DuckDB itself is configured with. */
  readonly limits: { memoryBytes: number; threads: number };
  newPath(extension: string): string;
  withoutBindings(): PartWriter;
  run(sql: string): Promise<unknown>;
  rows<Row extends DuckDBValue[]>(sql: string, onProgress?: Progress): Promise<Row[]>;
}
