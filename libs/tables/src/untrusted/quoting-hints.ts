import { foldCase, identifier } from '../sql/quoting.js';
import type { UserSql } from './user-sql.js';

const PLAIN_NAME = /^[\p{L}_][\p{L}\d_$]*$/u;
const NAME_CHARACTER = /[\p{L}\d_$]/u;
const NUMBER_LITERAL = /^\d+(_\d+)*(\.\d*)?(e\d+)?$/i;

const hintFor = (name: string): string => `Write the name in double quotes: ${identifier(name)}.`;

/** The offsets at which a name occurs as a whole word, outside quotes. */
function offsetsOf(name: string, foldedBare: string): number[] {
  const offsets: number[] = [];
  const wanted = foldCase(name);
  for (let at = foldedBare.indexOf(wanted); wanted && at >= 0; at = foldedBare.indexOf(wanted, at + 1)) {
    if (!NAME_CHARACTER.test(foldedBare.charAt(at - 1) + foldedBare.charAt(at + wanted.length)))
      offsets.push(at);
  }
  return offsets;
}

/** Names that parse as something else: backticks as operators, 113_cause_recode as 113 with an alias. */
export function refuseMisparsedNames(sql: UserSql, names: readonly string[]): void {
  if (sql.bare.includes('`')) {
    const message = 'Names are quoted with double quotes, not backticks: "my column".';
    throw sql.error('INVALID_SQL', message, sql.bare.indexOf('`'));
  }
  const bare = foldCase(sql.bare);
  for (const name of names) {
    if (!/^\d[\p{L}\d_$]*$/u.test(name) || NUMBER_LITERAL.test(name)) continue;
    const [offset] = offsetsOf(name, bare) as (number | undefined)[];
    if (offset !== undefined)
      throw sql.error(
        'INVALID_SQL',
        `A name that starts with a digit is read as a number. ${hintFor(name)}`,
        offset,
      );
  }
}

/** A hint for SQL that has failed, if it contains a name that works only in quotes. */
export function unquotedNameHint(sql: UserSql, names: readonly string[]): string | undefined {
  const bare = foldCase(sql.bare);
  const unquoted = names
    .filter((name) => !PLAIN_NAME.test(name) && /\p{L}/u.test(name) && offsetsOf(name, bare).length > 0)
    .sort((a, b) => b.length - a.length);
  return unquoted.length > 0 ? hintFor(unquoted[0]) : undefined;
}

/** A keyword has its proper uses too, so it is blamed only at or just before a syntax error. */
export function reservedWordHint(
  sql: UserSql,
  reserved: readonly string[],
  index: number,
): string | undefined {
  const bare = foldCase(sql.bare);
  const blamed = reserved.find((name) =>
    offsetsOf(name, bare).some((at) => at <= index && bare.slice(at + name.length, index).trim() === ''),
  );
  return blamed && `${blamed} is a reserved word. ${hintFor(blamed)}`;
}
