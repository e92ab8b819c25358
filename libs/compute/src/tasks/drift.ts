import type { DriftResult, DriftSpec } from '#contract';
import { type LocalTable, measureDrift, pathsOf } from '#tables';
import type { TaskContext } from '../task-context.js';

export interface DriftWork {
  spec: DriftSpec;
  table: LocalTable;
  reference: LocalTable;
  /** The columns to compare when the spec names none: a model's inputs. Undefined means all. */
  columns: string[] | undefined;
}

export function drift(
  { spec, table, reference, columns }: DriftWork,
  context: TaskContext,
): Promise<DriftResult> {
  const request = { table, reference, columns: spec.columns ?? columns, threshold: spec.threshold };
  return context.withSession([table, reference].flatMap(pathsOf), (session) =>
    measureDrift(session, request, context.onProgress),
  );
}
