import { DriftResult } from '#contract';
import { measureDrift } from '#tables';
import { identifier } from '../../src/sql/quoting.js';
import { inSharedSession } from '../shared-session.js';
import { tableOf } from '../support.js';

/** Each side is `[select, types]`. Returns the columns by name. */
export const drift = (current, old, { columns = undefined, threshold = 0.2 } = {}) =>
  inSharedSession(async (session) => {
    const [table, reference] = [await tableOf(session, ...current), await tableOf(session, ...old)];
    const result = DriftResult.parse(await measureDrift(session, { table, reference, columns, threshold }));
    return { ...result, of: Object.fromEntries(result.columns.map((column) => [column.name, column])) };
  });

/** A side from `{ name: [type, SQL over the row number i] }`. */
export function generated(rows, columns) {
  const entries = Object.entries(columns);
  const cells = entries.map(([name, [, sql]]) => `${sql} AS ${identifier(name)}`);
  const types = Object.fromEntries(entries.map(([name, [type]]) => [name, type]));
  return [`SELECT ${cells.join(', ')} FROM range(${rows}) t(i)`, types];
}

export const one = async (rows, type, current, old, options = {}) =>
  (await drift(generated(rows, { x: [type, current] }), generated(rows, { x: [type, old] }), options)).of.x;
