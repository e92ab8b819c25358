import {
  AssayError,
  chosenKey,
  type Column,
  findColumn,
  isNumeric,
  quote,
  type Step,
  type StepKey,
  type StepReport,
} from '#contract';
import { storedType } from '../columns/column-types.js';
import type { Session } from '../engine/session.js';
import { identifier, literal } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';
import { caseSql, conversionOf } from './convert-value.js';
import type { StepRequest } from './index.js';
import { type Lineage, lineageOf, traceBack } from './lineage.js';
import { type Computed, project, relationOf } from './relation.js';
import type { StepInputs } from './step-context.js';
import { StepRun } from './step-run.js';

/** A model's steps as they were fitted: all that is needed to do the same to other rows. */
export interface FittedSteps {
  steps: Step[];
  /** The columns that they were fitted on. */
  columns: Column[];
  /** For each step, the Parquet files of what it learned. */
  learned: string[][];
}

const ROW_BY_ROW: StepKey[] = [
  'select',
  'drop',
  'rename',
  'cast',
  'derive',
  'fillMissing',
  'split',
  'parseDuration',
  'bucketize',
  'indexStrings',
  'decode',
];
const ONLY_FOR_TRAINING: StepKey[] = ['filter', 'dropMissing', 'dropDuplicates', 'sample', 'sort', 'limit'];

export const isReplayed = (step: Step): boolean => ROW_BY_ROW.includes(chosenKey(step));

/** What a model's steps do to the columns, found without data. */
export class ModelStepPlan {
  private constructor(
    /** The columns after the steps. */
    readonly columns: Column[],
    private readonly raw: readonly Column[],
    private readonly lineages: readonly Lineage[],
    private readonly target: string | undefined,
  ) {}

  static async of(
    session: Session,
    { table, steps, inputs }: StepRequest,
    target: string | undefined,
  ): Promise<ModelStepPlan> {
    if (target !== undefined) findColumn(table.columns, target, 'target');
    steps.forEach(refuseIfNotReplayable);
    const lineages: Lineage[] = [];
    const run = new StepRun(session, inputs, { hasData: false, counts: false, isForModel: true });
    const { columns } = await run.apply(relationOf({ ...table, ranges: [] }), steps, (step, before) => {
      if (isReplayed(step)) lineages.push(lineageOf(step, before));
    });
    const isTargetIntact =
      columns.some(({ name }) => name === target) &&
      !lineages.some((lineage) => lineage.has(target?.toLowerCase() ?? ''));
    if (target !== undefined && !isTargetIntact) {
      throw new AssayError(
        'INVALID_PARAMETER',
        `steps: a model's steps may not change or drop its target ${quote(target)}. Do that in a transform job first.`,
      );
    }
    return new ModelStepPlan(columns, table.columns, lineages, target);
  }

  /** The raw columns that these features are made from. The target may not be one. */
  inputsOf(features: readonly string[]): Column[] {
    const target = this.target?.toLowerCase() ?? '';
    const leaking = features.find(
      (name) => name !== this.target && traceBack(this.lineages, [name]).has(target),
    );
    if (leaking !== undefined) {
      throw new AssayError(
        'INVALID_PARAMETER',
        `steps: ${quote(leaking)} is made from the target, which a row to predict does not have. Derive it from other columns, or exclude it.`,
      );
    }
    const needed = traceBack(this.lineages, features);
    return this.raw.filter(({ name }) => needed.has(name.toLowerCase()));
  }
}

function refuseIfNotReplayable(step: Step, index: number): void {
  const key = chosenKey(step);
  if (isReplayed(step) || ONLY_FOR_TRAINING.includes(key) || step.outliers?.action === 'REMOVE') return;
  const advice = step.outliers ? 'Set its action to REMOVE.' : 'Do it in a transform job first.';
  throw new AssayError(
    'INVALID_PARAMETER',
    `steps[${index}].${key}: a model's step must work on one row at a time, or remove rows. ${advice}`,
  );
}

/** Runs all the steps on training rows, and keeps what they learn. */
export async function fitSteps(
  session: Session,
  { table, steps, inputs }: StepRequest,
): Promise<{
  table: LocalTable;
  fitted: FittedSteps;
  report: () => Promise<StepReport[]>;
  isDeterministic: boolean;
}> {
  const run = new StepRun(session, inputs, { hasData: true, counts: true, isForModel: true });
  return {
    table: await run.write(await run.apply(relationOf(table), steps)),
    fitted: { steps, columns: table.columns, learned: run.learned },
    report: () => run.countDrops().then(() => run.reports),
    isDeterministic: run.isDeterministic,
  };
}

/**
 * Applies fitted steps to other rows, without removing rows or learning anything. The table needs only the `used`
 * columns. The others are treated as missing.
 */
export async function replaySteps(
  session: Session,
  { steps, columns, learned }: FittedSteps,
  inputs: StepInputs,
  table: LocalTable,
  used: readonly string[],
): Promise<LocalTable> {
  const values: Computed[] = [];
  for (const column of columns) {
    const given = used.includes(column.name) ? findColumn(table.columns, column.name) : undefined;
    values.push(
      given
        ? await asTrained(session, table, given, column)
        : { ...column, sql: `CAST(NULL AS ${storedType(column)})` },
    );
  }
  const run = new StepRun(session, inputs, {
    hasData: true,
    counts: false,
    isForModel: true,
    replays: { learned, includes: isReplayed },
  });
  return run.write(await run.apply(project(relationOf(table), values), steps));
}

/** A column in the type that it had in training. It is widened rather than lose a fraction or a time of day. */
async function asTrained(
  session: Session,
  table: LocalTable,
  given: Column,
  trained: Column,
): Promise<Computed> {
  const value = identifier(given.name);
  if (given.type === trained.type) return { ...given, sql: value };
  if (trained.type === 'LIST')
    return { ...trained, sql: `CAST(CAST(${value} AS JSON) AS ${storedType(trained)})` };
  const hasRow = async (condition: string): Promise<boolean> =>
    (await session.rows(`SELECT 1 FROM ${scan(table)} WHERE ${condition} LIMIT 1`)).length > 0;
  const number = `TRY_CAST(${value} AS DOUBLE)`;
  const moment = (): string => caseSql(conversionOf(given, 'TIMESTAMP', undefined)(value), 'NULL');
  const isWhole = trained.type === 'INTEGER' && !(await hasRow(`${number} <> trunc(${number})`));
  const hasTime = trained.type === 'DATE' && (await hasRow(`CAST(${moment()} AS TIME) <> '00:00'`));
  const type = hasTime ? 'TIMESTAMP' : isNumeric(trained.type) && !isWhole ? 'FLOAT' : trained.type;
  const failure = `error(${literal(`Column ${quote(given.name)} must be ${trained.type}, but has `)} || to_json(left(CAST(${value} AS VARCHAR), 80)) || '.')`;
  return { name: given.name, type, sql: caseSql(conversionOf(given, type, undefined)(value), failure) };
}
