import { randomUUID } from 'node:crypto';
import type { DuckDBType } from '@duckdb/node-api';
import { type Column, quote } from '#contract';
import type { Session } from '../engine/session.js';
import { foldCase, identifier } from '../sql/quoting.js';
import { columnList } from '../storage/local-table.js';
import { fieldsOf } from '../type-mapping/fields.js';
import { type Builtins, builtinsOf } from './builtins.js';
import { checkCall, checkServerKeyword, isClockKeyword, ROW_CLASSES } from './check-calls.js';
import { enclose, explainEnclosedError, explainParseFailure } from './explain-error.js';
import { type ExactSql, makeExact } from './exact/index.js';
import { refuseMisparsedNames, unquotedNameHint } from './quoting-hints.js';
import { descendantsOf, namesIn, parse, type Parsed } from './syntax-tree.js';
import { UserSql } from './user-sql.js';

export interface CheckedExpression extends Omit<ExactSql, 'rewritten'> {
  /** Safe to embed anywhere. */
  sql: string;
  type: DuckDBType;
  isDeterministic: boolean;
}

const REFUSALS = new Map([
  ['SUBQUERY', 'An expression sees one row, so it cannot contain a subquery. Use a `query` job.'],
  ['WINDOW', 'An expression sees one row, so it cannot contain a window function. Use a `query` job.'],
  ['STAR', 'An expression cannot contain * or COLUMNS. Name each column, or use a `query` job.'],
  ['POSITIONAL_REFERENCE', 'An expression cannot pick a column by position. Name it, or use a `query` job.'],
  ['PARAMETER', 'An expression takes no parameters. Use a literal value, or use a `query` job.'],
]);
const ONLY_ONE =
  'Give exactly one expression, with no alias, clause or semicolon. For more, use a `query` job.';

/** False only if an expression cannot name the column. */
export const mayName = (text: string, { name }: Column): boolean =>
  foldCase(text).includes(foldCase(identifier(name).slice(1, -1)));

/** Checks a row expression without reading data. It can name only `columns`, whatever else `relation` has. */
export async function checkExpression(
  session: Session,
  text: string,
  relation: string,
  columns: readonly Column[],
): Promise<CheckedExpression> {
  const sql = new UserSql(text);
  const names = columns.map(({ name }) => name);
  const builtins = await builtinsOf(session);
  refuseMisparsedNames(sql, names);
  const parsed = await parseExpression(session, sql, names, builtins);
  const isDeterministic = checkTree(parsed, new Set(names.map(foldCase)), builtins);
  // A table's name stands for its whole row, so this one cannot be guessed.
  const alias = randomUUID();
  const named = new Set(descendantsOf(parsed.statements[0]).flatMap(namesIn));
  const used = columns.filter(({ name }) => named.has(foldCase(name)));
  const visible = `(SELECT ${columnList(columns)} FROM ${relation}) AS ${identifier(alias)}`;
  let type: DuckDBType;
  try {
    const statement = await session.connection.prepare(`SELECT ${enclose(sql.code)} FROM ${visible}`);
    try {
      type = statement.columnType(0);
    } finally {
      statement.destroySync();
    }
  } catch (error) {
    const explained = explainEnclosedError(error, session, sql, names);
    explained.message = explained.message.replace(`\nCandidate tables: "${alias}"`, '');
    throw explained;
  }
  const { rewritten = sql.code.trim(), ...casts } = await exactExpression(session, sql.code, used, relation);
  return { sql: `(${rewritten})`, type, isDeterministic, ...casts };
}

async function exactExpression(
  session: Session,
  code: string,
  used: readonly Column[],
  relation: string,
): Promise<ExactSql> {
  const fields =
    used.length > 0 ? await fieldsOf(session, `(SELECT ${columnList(used)} FROM ${relation})`) : [];
  const [before, after] = ['SELECT ', ' FROM t'];
  const { rewritten, ...casts } = await makeExact(session, `${before}(${code})${after}`, [
    { alias: 't', fields },
  ]);
  return { rewritten: rewritten?.slice(before.length, -after.length), ...casts };
}

/**
 * Parses the text twice. If it parses without brackets, it cannot close the brackets that it is embedded in. If it
 * parses within them, it has no clauses.
 */
async function parseExpression(
  session: Session,
  sql: UserSql,
  names: readonly string[],
  builtins: Builtins,
): Promise<Parsed> {
  if (sql.code.trim() === '') throw sql.error('INVALID_SQL', 'The expression is empty.');
  const open = await parse(session, sql, { before: 'SELECT ' });
  const closed = await parse(session, sql, { before: 'SELECT (', after: ')' });
  if (open.failure) {
    if (closed.statements[0]?.select_list?.[0].class === 'SUBQUERY')
      throw sql.error('SQL_NOT_ALLOWED', REFUSALS.get('SUBQUERY') ?? ONLY_ONE);
    if (open.failure.isOtherStatement && sql.bare.includes(';')) throw sql.error('SQL_NOT_ALLOWED', ONLY_ONE);
    throw explainParseFailure(open.failure, sql, names, builtins);
  }
  if (closed.failure) {
    const { message } = closed.failure;
    const advised = unquotedNameHint(sql, names) ? message : `${message}. ${ONLY_ONE.slice(0, -1)}`;
    throw explainParseFailure({ ...closed.failure, message: advised }, sql, names, builtins);
  }
  const selected = open.statements.flatMap((statement) => statement.select_list ?? []);
  if (selected.length !== 1 || selected[0].alias || sql.bare.trimEnd().endsWith(','))
    throw sql.error('INVALID_SQL', ONLY_ONE);
  return closed;
}

/** Checks every node, and returns whether the expression is deterministic. */
function checkTree(parsed: Parsed, columns: ReadonlySet<string>, builtins: Builtins): boolean {
  let isDeterministic = true;
  for (const node of descendantsOf(parsed.statements[0])) {
    if (node.class === undefined) continue;
    if (!ROW_CLASSES.has(node.class))
      throw parsed.errorAt(node, 'SQL_NOT_ALLOWED', REFUSALS.get(node.class) ?? ONLY_ONE);
    checkServerKeyword(node, parsed, columns);
    const traits = checkCall(node, parsed, builtins);
    if (traits?.isAggregate || traits?.isSetReturning) {
      const [effect, step] = traits.isAggregate ? ['combines', 'aggregate'] : ['makes', 'explode'];
      const name = quote(node.function_name === 'count_star' ? 'count' : (node.function_name ?? ''));
      const message = `An expression sees one row, but ${name} ${effect} many. Use the ${step} step or a \`query\` job.`;
      throw parsed.errorAt(node, 'SQL_NOT_ALLOWED', message);
    }
    if (traits?.isVolatile || isClockKeyword(node, columns)) isDeterministic = false;
  }
  return isDeterministic;
}
