import type { Step } from './steps.js';

/** The other datasets that steps name, each once. */
export function refsOfSteps(steps: readonly Step[]): { tables: string[]; codeBooks: string[] } {
  return {
    tables: [...new Set(steps.flatMap((step) => (step.join ?? step.union)?.dataset ?? []))],
    codeBooks: [...new Set(steps.flatMap((step) => step.decode?.codeBook ?? []))],
  };
}
