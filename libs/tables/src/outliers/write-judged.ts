import { addedOutlierColumns, type OutliersStep } from '#contract';
import type { LocalTable } from '../local-table.js';
import type { Progress, Session } from '../session.js';
import { asIs, plain, selectList } from '../steps/relation.js';
import { writePart } from '../write-part.js';

/** `values` is SQL for each column that FLAG adds, in their order. The first is never NULL. */
export async function writeJudged(
  session: Session,
  table: LocalTable,
  options: OutliersStep,
  { from, values }: { from: string; values: readonly string[] },
  onProgress: Progress,
): Promise<LocalTable> {
  const byName = new Map(table.columns.map((column) => [column.name.toLowerCase(), asIs(column)]));
  addedOutlierColumns(options).forEach((column, index) =>
    byName.set(column.name, { ...column, sql: values[index] }),
  );
  const columns = [...byName.values()];
  const where = options.action === 'REMOVE' ? ` WHERE NOT ${values[0]}` : '';
  const part = await writePart(
    session,
    `SELECT ${selectList(columns)} FROM ${from}${where}`,
    columns.length,
    onProgress,
  );
  return { columns: columns.map(plain), parts: [part] };
}
