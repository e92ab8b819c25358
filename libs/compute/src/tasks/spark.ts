import type { Profile } from '#contract';
import type { SparkTarget } from '#spark';
import {
  loadSpark,
  type LocalTable,
  profileTable,
  type QueryRequest,
  runSteps,
  type Session,
  type SparkEngine,
  type StepInputs,
} from '#tables';
import { detectOutliers } from '../outliers/index.js';
import { type StepWork, withSteps } from '../step-session.js';
import type { TaskContext } from '../task-context.js';
import type { TableOutput } from './transform.js';

/** A session on the cluster, and the folder that it may write under. Tables' paths are the cluster's too. */
export interface SparkLocation {
  target: SparkTarget;
  root: string;
}

type OnSpark<Work> = Work & { spark: SparkLocation };
type CheckedOnSpark<Work> = Work & { spark: Pick<SparkLocation, 'target'> };

async function withEngine<T>(
  session: Session,
  { target, root }: SparkLocation,
  isStrict: boolean,
  work: (engine: SparkEngine) => Promise<T>,
): Promise<T> {
  const { SparkEngine, STRICT, withSpark } = await loadSpark();
  return withSpark(target, isStrict ? STRICT : {}, (spark) => work(new SparkEngine(session, spark, root)));
}

export async function checkSparkSteps(
  { spark: { target }, ...work }: CheckedOnSpark<StepWork>,
  context: TaskContext,
): Promise<void> {
  const spark = await loadSpark();
  return withSteps(work, context, (session, request) =>
    spark.checkWithSpark(target, spark.STRICT, (open) => spark.checkSparkSteps(session, request, open)),
  );
}

export async function checkSparkQuery(
  { spark: { target }, ...request }: CheckedOnSpark<QueryRequest>,
  context: TaskContext,
): Promise<void> {
  const spark = await loadSpark();
  return context.withSession([], (session) =>
    spark.checkWithSpark(target, {}, (open) => spark.checkSparkQuery(session, request, open)),
  );
}

export function sparkTransform(
  { spark, table, tables, ...work }: OnSpark<StepWork>,
  context: TaskContext,
): Promise<TableOutput> {
  return withSteps(
    { ...work, table: { ...table, ranges: [] }, tables: [] },
    context,
    (session, { steps, inputs: local }) =>
      withEngine(session, spark, true, async (remote) => {
        const quiet: TaskContext = { ...context, onProgress: () => undefined };
        const inputs: StepInputs = {
          tables: [],
          codeBooks: local.codeBooks,
          detectOutliers: (rows, options) => detectOutliers(session, rows, options, quiet, remote),
        };
        for (const [ref, other] of tables) inputs.tables.push([ref, await remote.attach(other)]);
        const request = { table: await remote.attach(table), steps, inputs };
        const output = await runSteps(session, request, {
          counts: true,
          remote,
          onProgress: context.onProgress,
        });
        const result = { ...(await remote.preview(output.table)), steps: output.reports };
        return { table: output.table, result, warnings: output.warnings, isDeterministic: false };
      }),
  );
}

export async function sparkQuery(
  { spark, ...request }: OnSpark<QueryRequest>,
  context: TaskContext,
): Promise<TableOutput> {
  const { runSparkQuery } = await loadSpark();
  return context.withSession([], (session) =>
    withEngine(session, spark, false, async (engine) => {
      const output = await runSparkQuery(engine, request, context.onProgress);
      return { ...output, result: await engine.preview(output.table), isDeterministic: false };
    }),
  );
}

export function sparkProfile(
  { spark, table, ...options }: OnSpark<{ table: LocalTable; seed?: number; sampleSize?: number }>,
  context: TaskContext,
): Promise<Profile> {
  return context.withSession([], (session) =>
    withEngine(session, spark, true, async (engine) =>
      profileTable(engine, await engine.attach(table), context.onProgress, options),
    ),
  );
}

export async function releaseSpark(target: SparkTarget): Promise<void> {
  await (await loadSpark()).releaseSession(target);
}
