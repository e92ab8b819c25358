import { runQuery } from '../../src/query/index.js';
import { inSharedSession } from '../shared-session.js';
import { allRows, tableOf } from '../support.js';

export const peopleIn = (session) =>
  tableOf(
    session,
    `FROM (VALUES (1, 'Ann', 'a', 7, 1), (2, 'Bob', 'b', 8, 2), (3, 'Cy', 'a', 9, 3)) t(id, name, team, "113_cause_recode", "group")`,
    { id: 'INTEGER', name: 'STRING', team: 'STRING', '113_cause_recode': 'INTEGER', group: 'INTEGER' },
  );

/** Runs a query over the table `people`, and reads its result back. */
export const query = (sql, parameters?, options?) =>
  inSharedSession(async (session) => {
    const tables = [{ alias: 'people', table: await peopleIn(session) }];
    const outcome = await runQuery(session, { sql, parameters, tables }, () => {});
    const rows = await allRows(session, outcome.table);
    return { ...outcome, columns: outcome.table.columns, values: rows.map(Object.values) };
  }, options);
