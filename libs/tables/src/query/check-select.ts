import type { Session } from '../engine/session.js';
import { foldCase } from '../sql/quoting.js';
import { builtinsOf } from '../untrusted/builtins.js';
import { checkCall, checkServerKeyword, isClockKeyword, ROW_CLASSES } from '../untrusted/check-calls.js';
import { explainParseFailure } from '../untrusted/explain-error.js';
import { refuseMisparsedNames } from '../untrusted/quoting-hints.js';
import { descendantsOf, parse, type SyntaxNode } from '../untrusted/syntax-tree.js';
import type { UserSql } from '../untrusted/user-sql.js';
import { checkSources } from './check-sources.js';

export interface CheckedSelect {
  /** One SELECT, with no comment or semicolon. */
  code: string;
  /** The names or numbers of its parameters. */
  placeholders: string[];
  isDeterministic: boolean;
  /** It joins by position or takes a sample, and those go wrong on a table that is read as a union. */
  needsOneSource: boolean;
}

const CLASSES = new Set([...ROW_CLASSES, 'PARAMETER', 'POSITIONAL_REFERENCE', 'STAR', 'SUBQUERY', 'WINDOW']);
const ONLY_SELECT =
  'A query is exactly one SELECT. It cannot change data or settings, or run other statements.';
const OPEN_PIVOT =
  'PIVOT needs its values listed, as in ON year IN (2020, 2021). The pivot step finds them by itself.';

/** Checks the text of a query against the allow-lists. It binds and reads nothing. */
export async function checkSelect(
  session: Session,
  sql: UserSql,
  aliases: readonly string[],
  columns: readonly string[],
): Promise<CheckedSelect> {
  const builtins = await builtinsOf(session);
  const names = [...columns, ...aliases];
  refuseMisparsedNames(sql, names);
  const written = await parse(session, sql);
  if (written.failure?.isOtherStatement === false)
    throw explainParseFailure(written.failure, sql, names, builtins);
  if (written.failure && /\bpivot(_wider)?\b/i.test(sql.bare) && !/;\s*\w/.test(sql.bare))
    throw sql.error('SQL_NOT_ALLOWED', OPEN_PIVOT);
  if (written.failure ?? written.statements.length > 1) throw sql.error('SQL_NOT_ALLOWED', ONLY_SELECT);
  if (written.statements.length === 0) throw sql.error('INVALID_SQL', 'The query is empty.');

  // What is checked is what will run: the text without semicolons, as a subquery.
  const code = sql.code.replace(/;/g, (mark, at: number) => (sql.bare[at] === ';' ? ' ' : mark));
  const parsed = await parse(session, sql, { before: 'FROM (', code, after: ')' });
  if (parsed.failure && /depth|memory/.test(parsed.failure.message))
    throw explainParseFailure(parsed.failure, sql, names, builtins);
  if (parsed.statements.length !== 1) throw sql.error('SQL_NOT_ALLOWED', ONLY_SELECT);

  const generators = checkSources(parsed, aliases);
  const nodes = descendantsOf(parsed.statements[0]);
  const defined = new Set([...names, ...nodes.flatMap(namesDefinedBy)].map(foldCase));
  let isDeterministic = true;
  for (const node of nodes) {
    if (node.class !== undefined && !CLASSES.has(node.class))
      throw parsed.errorAt(node, 'SQL_NOT_ALLOWED', 'This kind of expression is not allowed in a query.');
    checkServerKeyword(node, parsed, defined);
    const traits = generators.has(node) ? undefined : checkCall(node, parsed, builtins);
    const isUnseeded = node.sample !== undefined && (node.sample.seed ?? -1) < 0;
    if (traits?.isVolatile || isClockKeyword(node) || isUnseeded) isDeterministic = false;
  }
  const placeholders = nodes.flatMap((node) => (node.class === 'PARAMETER' ? (node.identifier ?? []) : []));
  const needsOneSource = nodes.some((node) => node.ref_type === 'POSITIONAL' || node.sample !== undefined);
  return { code, placeholders: [...new Set(placeholders)], isDeterministic, needsOneSource };
}

const namesDefinedBy = (node: SyntaxNode): string[] =>
  [node.alias ?? [], node.aliases ?? [], node.column_name_alias ?? []].flat();
