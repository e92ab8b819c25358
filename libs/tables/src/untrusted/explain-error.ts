import { isNativeError } from 'node:util/types';
import { AssayError, type ErrorCode, quote, suggest } from '#contract';
import { explainResourceError, type Session } from '../engine/session.js';
import { foldCase } from '../sql/quoting.js';
import type { Builtins } from './builtins.js';
import { reservedWordHint, unquotedNameHint } from './quoting-hints.js';
import type { ParseFailure } from './syntax-tree.js';
import type { UserSql } from './user-sql.js';

const CODES = new Map<string, ErrorCode>([
  ['Conversion', 'INVALID_VALUE'],
  ['Out of Range', 'INVALID_VALUE'],
  ['Invalid Input', 'INVALID_VALUE'],
  ['Divide by Zero', 'INVALID_VALUE'],
  ['Decimal', 'INVALID_VALUE'],
  ['Invalid', 'INVALID_VALUE'],
  ['Parser', 'INVALID_SQL'],
  ['Syntax', 'INVALID_SQL'],
  ['Binder', 'INVALID_SQL'],
  ['Catalog', 'INVALID_SQL'],
  ['Mismatch Type', 'INVALID_SQL'],
  ['Invalid type', 'INVALID_SQL'],
  ['Not implemented', 'INVALID_SQL'],
  ['Parameter Not Allowed', 'INVALID_SQL'],
  ['Parameter Not Resolved', 'INVALID_SQL'],
  ['Permission', 'SQL_NOT_ALLOWED'],
  ['Missing Extension', 'SQL_NOT_ALLOWED'],
  ['Extension Autoloading', 'SQL_NOT_ALLOWED'],
]);
const KIND = /^(?:Failed to [a-z ]+: )?([A-Za-z ]+?) Error: /;
const EXCERPT = /\n+LINE (\d+): ([^\n]*)\n( *)\^\s*$/;
// An operator has dozens of candidate signatures.
const LONG_LIST = /(Candidate functions:(?:\n\t.*){8})(?:\n\t.*)+/;
const UNKNOWN_COLUMN =
  /^(?:Referenced column "?(.+?)"? (?:was )?not found|(?:Table|Values list) ".*" does not have a column named "(.*)")/;
const NO_ACCESS = 'SQL can read only the tables that it is given: no file, network, extension or setting.';
const TOO_DEEP = /^(Max expression depth limit|Maximum recursion depth|memory exhausted)/;
const TOO_DEEP_MESSAGE = 'The SQL is nested too deeply. Split it into smaller steps or queries.';
const SUM_OVERFLOW = 'A sum has more digits than a DECIMAL can hold. Cast the summed column to FLOAT.';
const MAX_REASON_LENGTH = 2000;

/**
 * Converts a DuckDB error caused by a user's SQL or steps to an AssayError. An internal error is returned unchanged.
 */
export function explainSqlError(error: unknown, session: Session): Error {
  const resourceError = explainResourceError(error, session.options);
  if (resourceError) return resourceError;
  if (!isNativeError(error)) return new Error(String(error), { cause: error });
  const [opening = '', kind = ''] = KIND.exec(error.message) ?? [];
  const code = CODES.get(kind);
  if (!code) return error;
  let reason = error.message
    .slice(opening.length)
    .replace(EXCERPT, '')
    .replace(LONG_LIST, '$1\n\t...')
    .trim();
  if (code === 'SQL_NOT_ALLOWED' || (kind === 'Catalog' && /exists in the \w+ extension/.test(reason)))
    return new AssayError('SQL_NOT_ALLOWED', NO_ACCESS, { cause: error });
  if (TOO_DEEP.test(reason)) return new AssayError('INVALID_SQL', TOO_DEEP_MESSAGE, { cause: error });
  for (const path of [...session.options.inputs, session.options.workDir])
    reason = reason.replaceAll(path, '(stored data)');
  if (reason.length > MAX_REASON_LENGTH) reason = `${reason.slice(0, MAX_REASON_LENGTH)}...`;
  if (reason.startsWith('Overflow in HUGEINT addition')) reason = SUM_OVERFLOW;
  return new AssayError(code, reason, { cause: error });
}

/** Puts the user's code on lines of its own, so that DuckDB's error excerpt shows none of the SQL around it. */
export const enclose = (code: string): string => `(\n${code}\n)`;

/** As `explainSqlError`, with hints and the position. The statement's first line must end in `enclose`'s bracket. */
export function explainEnclosedError(
  error: unknown,
  session: Session,
  sql: UserSql,
  columns: readonly string[],
): Error {
  const explained = explainSqlError(error, session);
  if (explained === error || !(explained instanceof AssayError) || !isNativeError(explained.cause))
    return explained;
  let { code, message } = explained;
  const unknown = code === 'INVALID_SQL' ? UNKNOWN_COLUMN.exec(message) : null;
  const hint = code === 'INVALID_SQL' ? unquotedNameHint(sql, columns) : undefined;
  if (unknown) {
    const name = unknown[1] ?? unknown[2];
    // DuckDB's candidates are those in scope at that point, which may be a subquery's own.
    const inScope = [...(message.split('Candidate bindings:')[1] ?? '').matchAll(/"(.+?)"(?=,|\s*$)/gm)];
    const candidates = [...new Set([...inScope.map(([, other]) => other), ...columns])].filter(
      (other) => foldCase(other) !== foldCase(name),
    );
    code = 'UNKNOWN_COLUMN';
    message = `There is no column ${quote(name)}. ${hint ?? (candidates.length > 0 ? suggest(name, candidates) : '')}`;
  } else if (hint) message += `\n${hint}`;
  return new AssayError(code, message.trim() + ownExcerpt(explained.cause.message, sql), { cause: error });
}

function ownExcerpt(message: string, sql: UserSql): string {
  const [, line = '0', excerpt = '', indent = ''] = EXCERPT.exec(message) ?? [];
  const ownLine = Number(line) - 1;
  if (ownLine < 1 || ownLine > sql.code.split(/\r\n|\r|\n/).length) return '';
  const shortening = line.length - String(ownLine).length;
  return `\n\nLINE ${ownLine}: ${excerpt}\n${indent.slice(shortening)}^`;
}

export function explainParseFailure(
  { message, index }: ParseFailure,
  sql: UserSql,
  names: readonly string[],
  { reservedWords }: Builtins,
): AssayError {
  if (TOO_DEEP.test(message)) return new AssayError('INVALID_SQL', TOO_DEEP_MESSAGE);
  const reserved = names.filter((name) => reservedWords.has(foldCase(name)));
  const hint = unquotedNameHint(sql, names) ?? reservedWordHint(sql, reserved, index ?? -1);
  const reason = message.charAt(0).toUpperCase() + message.slice(1, MAX_REASON_LENGTH);
  return sql.error('INVALID_SQL', hint ? `${reason}. ${hint}` : reason, index);
}
