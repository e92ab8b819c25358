import type { DuckDBValue } from '@duckdb/node-api';
import {
  AssayError,
  chosenKey,
  type Column,
  type Step,
  type StepKey,
  type StepOf,
  type StepReport,
} from '#contract';
import type { LocalTable } from '../local-table.js';
import type { Progress, Session } from '../session.js';
import { literal } from '../sql.js';
import { explainSqlError } from '../untrusted/index.js';
import { writePart } from '../write-part.js';
import { STEP_KINDS } from './kinds/index.js';
import { inOrderSql, type Relation, relationOf, type RowTally } from './relation.js';
import type { StepContext, StepInputs } from './step-context.js';

export interface RunMode {
  hasData: boolean;
  /** Whether to spend passes on the counts in the reports. */
  counts: boolean;
  /** Runs only some steps, with what they learned in an earlier run. */
  replays?: { learned: string[][]; includes: (step: Step) => boolean };
}

/**
 * Composes steps into one query. The data is read before the end only for what a step learns or
 * reports, and then only the columns that this needs.
 */
export class StepRun {
  readonly reports: StepReport[] = [];
  /** For each step, the files of what it learned. */
  readonly learned: string[][] = [];
  isDeterministic = true;
  private readonly drops: { report: StepReport; before: RowTally; after: RowTally }[] = [];

  constructor(
    private readonly session: Session,
    private readonly inputs: StepInputs,
    private readonly mode: RunMode,
  ) {}

  async apply(
    input: Relation,
    steps: readonly Step[],
    observe?: (step: Step, before: Column[]) => void,
  ): Promise<Relation> {
    let relation = input;
    for (const [index, step] of steps.entries()) {
      this.learned.push([]);
      if (this.mode.replays?.includes(step) === false) continue;
      if (relation.isUnsettled) {
        relation = this.mode.hasData
          ? relationOf(await this.write(relation))
          : { ...relation, isUnsettled: false };
      }
      const key = chosenKey(step);
      const place = `steps[${index}].${key}`;
      try {
        const { columns } = relation;
        relation = await this.applyOne(key, step[key] as StepOf<typeof key>, relation, place);
        observe?.(step, columns);
      } catch (error) {
        throw this.explain(error, place);
      }
    }
    return relation;
  }

  async write(relation: Relation, onProgress?: Progress): Promise<LocalTable> {
    try {
      const part = await writePart(this.session, inOrderSql(relation), relation.columns.length, onProgress);
      relation.rows.count = part.rowCount;
      return { columns: relation.columns, parts: [part] };
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Last of all, since most counts have come by then as part of other passes. */
  async countDrops(): Promise<void> {
    for (const { report, before, after } of this.drops) {
      for (const tally of [before, after]) {
        tally.count ??= Number(
          (await this.session.rows<[bigint]>(`SELECT count(*) FROM ${tally.from}`))[0][0],
        );
      }
      report.droppedRowCount = (before.count ?? 0) - (after.count ?? 0);
    }
  }

  private applyOne<Key extends StepKey>(
    key: Key,
    step: StepOf<Key>,
    input: Relation,
    place: string,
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
    return STEP_KINDS[key](step, input, this.contextFor(report, place));
  }

  private contextFor(report: StepReport, place: string): StepContext {
    const { session, inputs, mode } = this;
    const index = this.learned.length - 1;
    const own = this.learned[index];
    const learn = async (select: string): Promise<string> => {
      const path = mode.replays?.learned[index][own.length] ?? (await writePart(session, select, 1)).path;
      own.push(path);
      return `read_parquet(${literal(path)}, hive_partitioning = false)`;
    };
    return {
      session,
      hasData: mode.hasData,
      place,
      report,
      table: (ref) => relationOf(new Map(inputs.tables).get(ref) as LocalTable),
      codeBook: (ref) => new Map(inputs.codeBooks).get(ref),
      learn,
      learnRows: async <Row extends DuckDBValue[]>(select: string) =>
        session.rows<Row>(`FROM ${await learn(select)}`),
      detectOutliers: async (input, options) => {
        if (!inputs.detectOutliers) throw new Error('These steps were given no outlier detectors.');
        return inputs.detectOutliers(await this.write(input), options);
      },
      measure: async ({ from, rows }, aggregates) => {
        if (!mode.counts) return aggregates.map(() => 0);
        const [[count, ...values]] = await session.rows(
          `SELECT count(*), ${aggregates.join(', ')} FROM ${from}`,
        );
        rows.count = Number(count);
        return values.map(Number);
      },
      dropped: (before, after) => {
        this.drops.push({ report, before: before.rows, after: after.rows });
        return after;
      },
      markVolatile: () => (this.isDeterministic = false),
    };
  }

  /** A failure that SQL raised for an earlier step has its place already. */
  private explain(error: unknown, place?: string): Error {
    const failure = error instanceof AssayError ? error : explainSqlError(error, this.session);
    if (!(failure instanceof AssayError) || failure.isPassing) return failure;
    const raised = /steps\[\d+\]\.\w+: column .*/s.exec(failure.message)?.[0];
    return new AssayError(failure.code, raised ?? (place ? `${place}: ${failure.message}` : failure.message));
  }
}
