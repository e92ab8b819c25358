import type { Step, StepReport, Warning } from '#contract';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import type { LocalTable } from '../storage/local-table.js';
import { warnOfRoundedRanges } from '../storage/rounded-ranges.js';
import { relationOf } from './relation.js';
import { ColumnsUnknownYet, type StepInputs } from './step-context.js';
import { type RunMode, StepRun } from './step-run.js';

export type { StepInputs } from './step-context.js';

export interface StepRequest {
  table: LocalTable;
  steps: Step[];
  inputs: StepInputs;
}

/** Runs the steps on empty tables, which finds every error that the columns alone can show. */
export async function checkSteps(
  session: Session,
  { table, steps, inputs }: StepRequest,
  remoteMode: Pick<RunMode, 'remote' | 'validate'> = {},
): Promise<void> {
  try {
    await new StepRun(session, inputs, { hasData: false, counts: false, ...remoteMode }).apply(
      relationOf(table),
      steps,
    );
  } catch (error) {
    if (!(error instanceof ColumnsUnknownYet)) throw error;
  }
}

export async function runSteps(
  session: Session,
  { table, steps, inputs }: StepRequest,
  { counts, remote, onProgress }: Pick<RunMode, 'counts' | 'remote'> & { onProgress?: Progress },
): Promise<{ table: LocalTable; reports: StepReport[]; warnings: Warning[]; isDeterministic: boolean }> {
  const run = new StepRun(session, inputs, { hasData: true, counts, remote });
  const output = await run.write(await run.apply(relationOf(table), steps), onProgress);
  if (counts) await run.countDrops();
  const ofRanges = remote
    ? []
    : await warnOfRoundedRanges(session, [table, ...inputs.tables.map(([, other]) => other)]);
  return {
    table: output,
    reports: run.reports,
    warnings: [...ofRanges, ...run.warnings],
    isDeterministic: run.isDeterministic,
  };
}
