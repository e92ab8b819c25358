import { parseInput, Steps } from '#contract';
import { asTheyAre, namesOf } from '#manifest';
import { checkSteps, needOfSteps, runSteps } from '#tables';
import { inSharedSession } from '../shared-session.js';
import { allRows, tableOf } from '../support.js';

export const PEOPLE = [
  `FROM (VALUES (1::BIGINT, 'b', 10::BIGINT, 1.5::DOUBLE), (2, 'a', NULL, 2.5), (3, NULL, 30, NULL), (4, 'b', 21, 4), (5, 'a', 30, 1.5), (6, 'c', NULL, NULL)) t(id, team, age, x)`,
  { id: 'INTEGER', team: 'STRING', age: 'INTEGER', x: 'FLOAT' },
];
export const TEAMS = [
  `FROM (VALUES ('z', 0::BIGINT), ('b', 7), ('a', 8), ('b', 9), (NULL, 1)) t(team, age)`,
  { team: 'STRING', age: 'INTEGER' },
];
export const texts = (...values) => [
  `SELECT unnest([${values.map((value) => (value === null ? 'NULL' : `'${value}'`))}]::VARCHAR[]) AS p`,
  { p: 'STRING' },
];

async function prepare(session, steps, source, book) {
  const table = await tableOf(session, ...source);
  const inputs = { tables: [['teams', await tableOf(session, ...TEAMS)]], codeBooks: [['book', book]] };
  const bare = (some) => ({ ...some, ranges: [] });
  const parsed = parseInput(Steps, steps);
  const schemas = {
    table: bare(table),
    steps: parsed,
    inputs: { tables: inputs.tables.map(([ref, other]) => [ref, bare(other)]), codeBooks: [] },
  };
  return { request: { table, steps: parsed, inputs }, schemas };
}

/** As a job runs them: it shares the input's files, and may read only the columns that it said it would. */
async function runSparingly(session, request, schemas) {
  const names = namesOf(request.table.columns);
  const { columns = names, aggregates } = await needOfSteps(session, schemas, true);
  const unread = names.filter((name) => !columns.includes(name));
  const input = { ...request.table, unread, origins: aggregates ? undefined : asTheyAre(names) };
  const { table, reports, warnings } = await runSteps(
    session,
    { ...request, table: input },
    { counts: true },
  );
  return { rows: await allRows(session, { ...table, unread: [] }), reports, warnings };
}

/** Checks the steps as a submission does, then runs them. */
export function run(steps, source = PEOPLE, book = undefined, limits = undefined) {
  return inSharedSession(async (session) => {
    const { request, schemas } = await prepare(session, steps, source, book);
    await checkSteps(session, schemas);
    const { table, reports, warnings, isDeterministic } = await runSteps(session, request, { counts: true });
    const rows = await allRows(session, table);
    if (isDeterministic)
      expect(await runSparingly(session, request, schemas)).toEqual({ rows, reports, warnings });
    const types = Object.fromEntries(
      table.columns.map(({ name, type, elementType }) => [name, elementType ? `${elementType}[]` : type]),
    );
    return {
      rows,
      types,
      reports,
      warnings,
      report: reports.at(-1),
      isDeterministic,
      column: (name) => rows.map((row) => row[name]),
    };
  }, limits);
}

export const check = (steps, source = PEOPLE) =>
  inSharedSession(async (session) => checkSteps(session, (await prepare(session, steps, source)).schemas));
