import type { DuckDBType, DuckDBValue } from '@duckdb/node-api';
import type { Column } from '#contract';
import type { Progress } from '../progress.js';
import type { LocalTable } from '../storage/local-table.js';
import type { ColumnChange } from '../storage/write-columns.js';

/** What steps and the profile run on. They write DuckDB's SQL for every engine. */
export interface Engine {
  /** All the rows of a small result. The caller knows their shape from its SQL. */
  rows<Row extends DuckDBValue[]>(select: string, onProgress?: Progress): Promise<Row[]>;
  /** Stores the rows of these queries as a table of this name, in no particular order. */
  materialize(name: string, ...selects: string[]): Promise<void>;
  drop(name: string): Promise<void>;
  write(select: string, columns: Column[], onProgress?: Progress): Promise<LocalTable>;
  /** Only an engine that can put files side by side has it. */
  writeColumns?(table: LocalTable, change: ColumnChange, onProgress?: Progress): Promise<LocalTable>;
}

export interface UserExpression {
  sql: string;
  type: DuckDBType;
  isDeterministic: boolean;
}

/** An engine other than the task's own DuckDB. Users' expressions are in its dialect. */
export interface RemoteEngine extends Engine {
  expression(text: string, columns: readonly Column[]): Promise<UserExpression>;
}
