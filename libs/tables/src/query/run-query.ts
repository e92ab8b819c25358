import type { QuerySpec } from '#contract';
import type { Bindings, Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import { identifier } from '../sql/quoting.js';
import { flattenForSql } from '../storage/flatten.js';
import { warnOfRoundedRanges } from '../storage/rounded-ranges.js';
import { fieldsOf } from '../type-mapping/fields.js';
import { makeExact, warnOfRoundings } from '../untrusted/exact/index.js';
import { enclose, explainEnclosedError } from '../untrusted/explain-error.js';
import { UserSql } from '../untrusted/user-sql.js';
import { bindParameters } from './bind-parameters.js';
import { type CheckedSelect, checkSelect } from './check-select.js';
import { describeResult, type StoredResult, storeResult } from './store-result.js';
import { type AliasedTable, withViews } from './table-views.js';

export interface QueryRequest {
  sql: string;
  parameters?: QuerySpec['parameters'];
  tables: AliasedTable[];
}

export interface QueryOutcome extends StoredResult {
  isDeterministic: boolean;
}

/** Finds the errors that can be found without data. The tables need no rows. */
export async function checkQuery(session: Session, request: QueryRequest): Promise<void> {
  await withCheckedQuery(session, request, (bound, { code }) => describeResult(bound, enclose(code)));
}

export function runQuery(
  session: Session,
  request: QueryRequest,
  onProgress: Progress,
): Promise<QueryOutcome> {
  return withCheckedQuery(session, request, async (bound, { code, isDeterministic }, bindings) => {
    const described = await describeResult(bound, enclose(code));
    const tables = [];
    for (const { alias, table } of request.tables) {
      const relation = identifier(alias);
      tables.push({ alias, relation, columns: table.columns, fields: await fieldsOf(session, relation) });
    }
    const { rewritten, roundings } = await makeExact(session, code, tables, bindings);
    // On the statement's first line, so that an error quotes none of it as the user's.
    const query = rewritten === undefined ? enclose(code) : `(${rewritten})`;
    const { table, warnings } = await storeResult(session, bound, query, described, onProgress);
    const ofRanges = await warnOfRoundedRanges(
      session,
      request.tables.map((one) => one.table),
    );
    return {
      table,
      warnings: [...ofRanges, ...warnings, ...(await warnOfRoundings(session, roundings, tables))],
      isDeterministic,
    };
  });
}

async function withCheckedQuery<T>(
  session: Session,
  { sql: text, parameters = [], tables }: QueryRequest,
  work: (bound: Session, select: CheckedSelect, bindings: Bindings) => Promise<T>,
): Promise<T> {
  const sql = new UserSql(text);
  const aliases = tables.map(({ alias }) => alias);
  const columns = [...new Set(tables.flatMap(({ table }) => table.columns.map(({ name }) => name)))];
  const select = await checkSelect(session, sql, aliases, columns);
  const bindings = await bindParameters(session, select.placeholders, parameters);
  const flat = [];
  for (const { alias, table } of tables)
    flat.push({ alias, table: await flattenForSql(session, table, select.needsOneSource) });
  return withViews(session, flat, () =>
    work(session.withBindings(bindings), select, bindings).catch((error: unknown) => {
      throw explainEnclosedError(error, session, sql, columns);
    }),
  );
}
