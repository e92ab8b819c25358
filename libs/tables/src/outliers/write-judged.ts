import { addedOutlierColumns, type OutliersStep } from '#contract';
import { type LocalTable, scan } from '../local-table.js';
import type { Progress, Session } from '../session.js';
import { asIs, plain, selectList } from '../steps/relation.js';
import { writeBeside } from '../write-beside.js';
import { writePart } from '../write-part.js';

/** `values` is SQL for each column that FLAG adds, in their order. The first is never NULL. They may read a `staged` table, row by row. */
export async function writeJudged(
  session: Session,
  table: LocalTable,
  options: OutliersStep,
  { staged, values }: { staged?: string; values: readonly string[] },
  onProgress: Progress,
): Promise<LocalTable> {
  const byName = new Map(table.columns.map((column) => [column.name.toLowerCase(), asIs(column)]));
  addedOutlierColumns(options).forEach((column, index) =>
    byName.set(column.name, { ...column, sql: values[index] }),
  );
  const columns = [...byName.values()];
  const where = options.action === 'REMOVE' ? ` WHERE NOT ${values[0]}` : '';
  const select = (from: string): string => `SELECT ${selectList(columns)} FROM ${from}${where}`;
  const parts = staged
    ? await writeBeside(session, table, staged, { select, columnCount: columns.length }, onProgress)
    : [await writePart(session, select(scan(table)), columns.length, onProgress)];
  return { columns: columns.map(plain), parts };
}
