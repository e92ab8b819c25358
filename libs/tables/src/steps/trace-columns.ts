import type { Session } from '../engine/session.js';
import { type Lineage, lineageOf, traceBack } from './lineage.js';
import { type FittedSteps, isReplayed } from './model-steps.js';
import { relationOf } from './relation.js';
import type { StepInputs } from './step-context.js';
import { StepRun } from './step-run.js';

export interface ColumnTrace {
  /** The raw columns that it is made from. */
  sources: string[];
  /** The indexes of the steps that write it, or anything that it is made from. */
  steps: number[];
}

/** How each of these columns comes out of a model's steps, at prediction. */
export async function traceColumns(
  session: Session,
  { steps, columns, learned }: FittedSteps,
  inputs: StepInputs,
  names: readonly string[],
): Promise<ColumnTrace[]> {
  const lineages = steps.map((): Lineage => new Map());
  const run = new StepRun(session, inputs, {
    hasData: false,
    counts: false,
    isForModel: true,
    replays: { learned, includes: isReplayed },
  });
  await run.apply(relationOf({ columns, ranges: [] }), steps, (step, before) => {
    lineages[steps.indexOf(step)] = lineageOf(step, before);
  });
  return names.map((name) => {
    const neededAt = (index: number): string[] => [...traceBack(lineages.slice(index), [name])];
    const raw = new Set(neededAt(0));
    return {
      sources: columns.map((column) => column.name).filter((source) => raw.has(source.toLowerCase())),
      steps: lineages.flatMap((lineage, index) =>
        neededAt(index + 1).some((needed) => lineage.has(needed)) ? [index] : [],
      ),
    };
  });
}
