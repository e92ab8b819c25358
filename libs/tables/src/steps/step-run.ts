import type { DuckDBValue } from '@duckdb/node-api';
import {
  AssayError,
  chosenKey,
  type Column,
  type Step,
  type StepKey,
  type StepOf,
  type StepReport,
  type Warning,
} from '#contract';
import { rowCountOf } from '#manifest';
import type { Engine, RemoteEngine } from '../engine/engine.js';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import { literal } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { writePart } from '../storage/write-part.js';
import { explainSqlError } from '../untrusted/index.js';
import { STEP_KINDS } from './kinds/index.js';
import { inOrderSql, type Relation, relationOf, type RowCounter } from './relation.js';
import type { StepContext, StepInputs } from './step-context.js';
import { localExpression, remoteExpression } from './user-expression.js';
import { writeRelation } from './write-relation.js';

export interface RunMode {
  hasData: boolean;
  /** Whether to spend passes on the counts in the reports. */
  counts: boolean;
  isForModel?: boolean;
  /** Runs only some steps, with what they learned in an earlier run. */
  replays?: { learned: string[][]; includes: (step: Step) => boolean };
  remote?: RemoteEngine;
  /** For a check: gets each step's SQL, and may reject it. */
  validate?: (select: string) => Promise<unknown>;
}

/**
 * Composes steps into one query. The data is read before the end only for what a step learns or
 * reports, and then only the columns that this needs.
 */
export class StepRun {
  readonly reports: StepReport[] = [];
  readonly warnings: Warning[] = [];
  /** For each step, the files of what it learned. */
  readonly learned: string[][] = [];
  isDeterministic = true;
  private readonly engine: Engine;
  private learnedTableCount = 0;
  private readonly drops: { report: StepReport; before: RowCounter; after: RowCounter }[] = [];

  constructor(
    private readonly session: Session,
    private readonly inputs: StepInputs,
    private readonly mode: RunMode,
  ) {
    this.engine = mode.remote ?? session;
  }

  async apply(
    input: Relation,
    steps: readonly Step[],
    observe?: (step: Step, before: Column[]) => void,
  ): Promise<Relation> {
    let relation = input;
    for (const [index, step] of steps.entries()) {
      this.learned.push([]);
      if (this.mode.replays?.includes(step) === false) continue;
      if (relation.needsMaterializing) relation = await this.materialize(relation);
      const key = chosenKey(step);
      const path = `steps[${index}].${key}`;
      try {
        const { columns } = relation;
        relation = await this.applyOne(key, step[key] as StepOf<typeof key>, relation, path);
        observe?.(step, columns);
        if (!this.mode.validate) continue;
        await this.mode.validate(inOrderSql(relation));
        relation = relationOf({ columns: relation.columns, ranges: [] });
      } catch (error) {
        throw this.explain(error, path);
      }
    }
    return relation;
  }

  async write(relation: Relation, onProgress?: Progress): Promise<LocalTable> {
    try {
      const table = await writeRelation(this.engine, relation, onProgress);
      relation.rows.count = rowCountOf(table);
      return table;
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Call this last, since other passes will have produced most of the counts by then. */
  async countDrops(): Promise<void> {
    for (const { report, before, after } of this.drops) {
      for (const counter of [before, after]) {
        counter.count ??= Number(
          (await this.engine.rows<[bigint]>(`SELECT count(*) FROM ${counter.from}`))[0][0],
        );
      }
      report.droppedRowCount = (before.count ?? 0) - (after.count ?? 0);
    }
  }

  private async materialize(relation: Relation): Promise<Relation> {
    return this.mode.hasData
      ? relationOf(await this.write(relation))
      : { ...relation, needsMaterializing: false };
  }

  private applyOne<Key extends StepKey>(
    key: Key,
    step: StepOf<Key>,
    input: Relation,
    path: string,
  ): Relation | Promise<Relation> {
    const report: StepReport = {
      kind: key,
      learned: [],
      droppedRowCount: null,
      droppedColumns: [],
      outliers: null,
      unfitValueCount: null,
    };
    this.reports.push(report);
    return STEP_KINDS[key](step, input, this.contextFor(report, path));
  }

  private contextFor(report: StepReport, path: string): StepContext {
    const { session, engine, inputs, mode } = this;
    const { remote } = mode;
    const index = this.learned.length - 1;
    const own = this.learned[index];
    const learn = async (select: string): Promise<string> => {
      if (remote) {
        const name = `learned_${this.learnedTableCount++}`;
        return remote.materialize(name, select).then(() => name);
      }
      const file = mode.replays?.learned[index][own.length] ?? (await writePart(session, select, 1)).path;
      own.push(file);
      return `read_parquet(${literal(file)}, hive_partitioning = false)`;
    };
    const warn = ({ code, message }: Warning): void =>
      void this.warnings.push({ code, message: `${path}: ${message}` });
    return {
      session,
      engine,
      isRemote: remote !== undefined,
      hasData: mode.hasData,
      isForModel: mode.isForModel ?? false,
      path,
      report,
      table: (ref) => relationOf(new Map(inputs.tables).get(ref) as LocalTable),
      expression: async (text, input) => {
        const checked = await (remote
          ? remoteExpression(session, remote, text, input, mode.counts)
          : localExpression(session, text, input, mode.counts));
        checked.warnings.forEach(warn);
        return checked;
      },
      materialize: (input) => this.materialize(input),
      codeBook: (ref) => new Map(inputs.codeBooks).get(ref),
      learn,
      learnRows: async <Row extends DuckDBValue[]>(select: string) =>
        engine.rows<Row>(remote ? select : `FROM ${await learn(select)}`),
      detectOutliers: async (input, options) => {
        if (!inputs.detectOutliers) throw new Error('These steps were given no outlier detectors.');
        return inputs.detectOutliers(await this.write(input), options);
      },
      measure: async ({ from, rows }, aggregates) => {
        if (!mode.counts) return aggregates.map(() => 0);
        const [[count, ...values]] = await engine.rows(
          `SELECT count(*), ${aggregates.join(', ')} FROM ${from}`,
        );
        rows.count = Number(count);
        return values.map(Number);
      },
      dropped: (before, after) => {
        this.drops.push({ report, before: before.rows, after: after.rows });
        return after;
      },
      warn,
      markVolatile: () => (this.isDeterministic = false),
    };
  }

  /** Prefixes an error with the step's path. An error that an earlier step's SQL raised has its own path already. */
  private explain(error: unknown, path?: string): Error {
    const failure = error instanceof AssayError ? error : explainSqlError(error, this.session);
    if (!(failure instanceof AssayError) || failure.isRetryable) return failure;
    const raised = /steps\[\d+\]\.\w+: column .*/s.exec(failure.message)?.[0];
    return new AssayError(failure.code, raised ?? (path ? `${path}: ${failure.message}` : failure.message));
  }
}
