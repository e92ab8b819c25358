import { addedOutlierColumns, type Column, type OutliersStep } from '#contract';
import type { Engine } from '../engine/engine.js';
import type { Progress } from '../progress.js';
import { asIs, orderClause, relationOf, selectList, toColumn } from '../steps/relation.js';
import type { LocalTable } from '../storage/local-table.js';

/**
 * The output's columns and query. `values` is SQL for each column that FLAG adds, in their order. The first is never
 * NULL.
 */
export function outlierOutput(
  table: LocalTable,
  options: OutliersStep,
  values: readonly string[],
): { columns: Column[]; select: (from: string) => string } {
  const byName = new Map(table.columns.map((column) => [column.name.toLowerCase(), asIs(column)]));
  addedOutlierColumns(options).forEach((column, index) =>
    byName.set(column.name, { ...column, sql: values[index] }),
  );
  const columns = [...byName.values()];
  const where = options.action === 'REMOVE' ? ` WHERE NOT ${values[0]}` : '';
  return {
    columns: columns.map(toColumn),
    select: (from) => `SELECT ${selectList(columns)} FROM ${from}${where}`,
  };
}

export function writeOutlierOutput(
  engine: Engine,
  table: LocalTable,
  options: OutliersStep,
  values: readonly string[],
  onProgress: Progress,
): Promise<LocalTable> {
  const { columns, select } = outlierOutput(table, options, values);
  const { from, order } = relationOf(table);
  return engine.write(select(from) + orderClause(order), columns, onProgress);
}
