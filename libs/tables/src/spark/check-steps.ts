import { notOnSpark } from '#contract';
import type { SparkSession } from '#spark';
import type { RemoteEngine } from '../engine/engine.js';
import type { Session } from '../engine/session.js';
import { checkSteps, type StepRequest } from '../steps/index.js';
import { translate } from './dialect/translate.js';
import { describeExpression } from './expressions.js';

const IN_MEMORY_METHODS = ['DBSCAN', 'ISOLATION_FOREST'];

/** Runs the steps without rows on this machine, and refuses what has no translation. Only users' expressions need the cluster. */
export async function checkSparkSteps(
  session: Session,
  request: StepRequest,
  open: () => Promise<SparkSession>,
): Promise<void> {
  for (const [index, { outliers }] of request.steps.entries()) {
    if (!outliers || !IN_MEMORY_METHODS.includes(outliers.method)) continue;
    const refusal = notOnSpark(outliers.method, 'Use IQR or Z_SCORE, or the engine DUCKDB.');
    refusal.message = `steps[${index}].outliers: ${refusal.message}`;
    throw refusal;
  }
  const remote: RemoteEngine = {
    rows: (select) => session.rows(select),
    materialize: (name, ...selects) => session.materialize(name, ...selects),
    drop: (name) => session.drop(name),
    write: (select, columns) => session.write(select, columns),
    expression: async (text, columns) => describeExpression(await open(), text, columns),
  };
  await checkSteps(session, request, { remote, validate: (select) => translate(session, select) });
}
