import type { QuerySpec } from '#contract';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import { enclose, explainEnclosedError } from '../untrusted/explain-error.js';
import { UserSql } from '../untrusted/user-sql.js';
import { bindParameters } from './bind-parameters.js';
import { checkSelect } from './check-select.js';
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

/** Finds the errors that can be found without data. The tables need no parts. */
export async function checkQuery(session: Session, request: QueryRequest): Promise<void> {
  await withCheckedQuery(session, request, describeResult);
}

export function runQuery(
  session: Session,
  request: QueryRequest,
  onProgress: Progress,
): Promise<QueryOutcome> {
  return withCheckedQuery(session, request, async (bound, query, isDeterministic) => ({
    ...(await storeResult(session, bound, query, onProgress)),
    isDeterministic,
  }));
}

async function withCheckedQuery<T>(
  session: Session,
  { sql: text, parameters = [], tables }: QueryRequest,
  work: (bound: Session, query: string, isDeterministic: boolean) => Promise<T>,
): Promise<T> {
  const sql = new UserSql(text);
  const aliases = tables.map(({ alias }) => alias);
  const columns = [...new Set(tables.flatMap(({ table }) => table.columns.map(({ name }) => name)))];
  const { code, placeholders, isDeterministic } = await checkSelect(session, sql, aliases, columns);
  const bound = session.withBindings(await bindParameters(session, placeholders, parameters));
  return withViews(session, tables, () =>
    work(bound, enclose(code), isDeterministic).catch((error: unknown) => {
      throw explainEnclosedError(error, session, sql, columns);
    }),
  );
}
