import type { DuckDBValue } from '@duckdb/node-api';
import type { OutliersResult, OutliersStep, StepKey, StepOf, StepReport, Warning } from '#contract';
import type { Engine, UserExpression } from '../engine/engine.js';
import type { Session } from '../engine/session.js';
import type { LocalTable } from '../storage/local-table.js';
import type { CodeBook } from './code-book.js';
import type { Relation } from './relation.js';

interface Detection {
  table: LocalTable;
  result: OutliersResult;
}

/** What steps refer to besides their table, by the reference as it was written. */
export interface StepInputs {
  tables: [ref: string, table: LocalTable][];
  codeBooks: [ref: string, book: CodeBook][];
  /** Some detectors do not run in SQL, so the caller provides them. */
  detectOutliers?: (table: LocalTable, options: OutliersStep) => Promise<Detection>;
}

export interface StepContext {
  /** For work on a spec's own values. Only `engine` may read the data. */
  session: Session;
  engine: Engine;
  /** Whether the engine is a cluster, and not the local session. */
  isRemote: boolean;
  /** False while steps are only checked, against tables with no rows. */
  hasData: boolean;
  /** Whether these are a model's own steps. A model reads every number as a FLOAT. */
  isForModel: boolean;
  /** The step's path in the spec, such as `steps[2].cast`, for errors that its SQL raises later. */
  path: string;
  report: StepReport;
  table(ref: string): Relation;
  expression(text: string, input: Relation): Promise<UserExpression>;
  /** Stores the rows, and returns a relation that reads them. */
  materialize(input: Relation): Promise<Relation>;
  codeBook(ref: string): CodeBook | undefined;
  /** Aggregates over a relation, in one pass that also counts its rows. For the report only. */
  measure(input: Relation, aggregates: readonly string[]): Promise<number[]>;
  /** Stores what a step learns from the data, and returns SQL that can follow FROM. */
  learn(select: string): Promise<string>;
  /** The same, for a result small enough to be used in JavaScript. */
  learnRows<Row extends DuckDBValue[]>(select: string): Promise<Row[]>;
  detectOutliers(input: Relation, options: OutliersStep): Promise<Detection>;
  /** Reports the difference in rows as dropped, once both counts are known. */
  dropped(before: Relation, after: Relation): Relation;
  /** Adds a warning to the result, under the step's path. */
  warn(warning: Warning): void;
  /** Says that the result may differ from run to run. */
  markVolatile(): void;
}

export type StepKind<Key extends StepKey> = (
  step: StepOf<Key>,
  input: Relation,
  context: StepContext,
) => Relation | Promise<Relation>;

/** Ends a check early: the columns from here on depend on the data. */
export class ColumnsUnknownYet extends Error {}
