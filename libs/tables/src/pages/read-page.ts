import { DuckDBTypeId } from '@duckdb/node-api';
import { AssayError, type Column, findColumn, type Row, type SortKey } from '#contract';
import { rowCountOf } from '#manifest';
import type { Session } from '../engine/session.js';
import { columnList, type LocalTable } from '../storage/local-table.js';
import { readRows } from '../transfer/read-rows.js';
import { checkExpression, explainSqlError, mayName, warnOfRoundings } from '../untrusted/index.js';
import { findSorted, findStored, rowsAt } from './find-positions.js';
import { scan } from '../storage/scan.js';

export interface PageRequest {
  table: LocalTable;
  columns?: string[];
  filter?: string;
  sort?: SortKey[];
  limit: number;
  /** The stored position, from 0, of the last row of the previous page. */
  after?: number;
  maxBytes: number;
}

export interface RowPage {
  columns: Column[];
  rows: Row[];
  /** The `after` of the next page. It is null exactly when no row follows. */
  next: number | null;
}

/** Finds a page's rows by the filter and the keys alone, and only then reads their other columns. */
export async function readPage(session: Session, request: PageRequest): Promise<RowPage> {
  const { table, limit, after } = request;
  checkBounds(request);
  const columns = request.columns?.length
    ? [...new Set(request.columns)].map((name) => findColumn(table.columns, name, 'columns'))
    : table.columns;
  const keys = (request.sort ?? []).map(({ column, descending }) => ({
    column: findColumn(table.columns, column, 'sort'),
    descending,
  }));
  const filter = request.filter === undefined ? undefined : await checkFilter(session, request.filter, table);
  // With only the columns that the search needs, it joins no files that it does not read.
  const searched = {
    ...table,
    columns: table.columns.filter(
      (column) => mayName(request.filter ?? '', column) || keys.some((key) => key.column === column),
    ),
  };
  try {
    const search = { filter, after, count: limit + 1 };
    const positions = await (keys.length > 0
      ? findSorted(session, searched, keys, search)
      : findStored(session, searched, search));
    if (positions.length === 0) return { columns, rows: [], next: null };
    const select = rowsAt({ ...table, columns }, columnList(columns), positions.slice(0, limit));
    const rows = await readRows(session, select, columns, request.maxBytes);
    return { columns, rows, next: rows.length < positions.length ? positions[rows.length - 1] : null };
  } catch (error) {
    throw explainSqlError(error, session);
  }
}

function checkBounds({ table, limit, after }: PageRequest): void {
  if (!Number.isSafeInteger(limit) || limit < 1)
    throw new AssayError('INVALID_REQUEST', 'A page must have at least one row.');
  if (after !== undefined && !(Number.isInteger(after) && after >= 0 && after < rowCountOf(table)))
    throw new AssayError('INVALID_REQUEST', 'The cursor is not one of this dataset. Start again without it.');
}

async function checkFilter(session: Session, text: string, table: LocalTable): Promise<string> {
  const [relation, { columns }] = [scan(table), table];
  const { sql, type, isDeterministic, roundings } = await checkExpression(session, text, relation, columns);
  if (type.typeId !== DuckDBTypeId.BOOLEAN)
    throw new AssayError(
      'INVALID_SQL',
      `A filter must be true or false, as age > 30 is, but this one is ${type.toString()}.`,
    );
  if (!isDeterministic) {
    const message =
      'A filter must pick the same rows for every page, so it cannot use random numbers or the current time. Use a literal value.';
    throw new AssayError('SQL_NOT_ALLOWED', message);
  }
  // A page has no place for a warning.
  const [warning] = await warnOfRoundings(session, roundings, [{ relation, columns }]);
  if (warning) throw new AssayError('INVALID_SQL', warning.message);
  return sql;
}
