import { addedOutlierColumns, type OutliersStep } from '#contract';
import type { Engine } from '../engine/engine.js';
import type { Progress } from '../progress.js';
import { type Computed, keepWhere, type Relation, withColumns } from '../steps/relation.js';
import { writeRelation } from '../steps/write-relation.js';
import type { LocalTable } from '../storage/local-table.js';

/** `values` is SQL for each column that FLAG adds, in their order. The first is never NULL. */
export const outlierColumns = (options: OutliersStep, values: readonly string[]): Computed[] =>
  addedOutlierColumns(options).map((column, index) => ({ ...column, sql: values[index] }));

/** Flags or removes the outliers. */
export function writeOutlierOutput(
  engine: Engine,
  input: Relation,
  options: OutliersStep,
  values: readonly string[],
  onProgress: Progress,
): Promise<LocalTable> {
  const rows = options.action === 'REMOVE' ? keepWhere(input, `NOT ${values[0]}`) : input;
  return writeRelation(engine, withColumns(rows, outlierColumns(options, values)), onProgress);
}
