import { fold, identifier } from '../sql/quoting.js';
import type { UserSql } from './user-sql.js';

const PLAIN_NAME = /^[\p{L}_][\p{L}\d_$]*$/u;
const NAME_CHARACTER = /[\p{L}\d_$]/u;
const NUMERAL = /^\d+(_\d+)*(\.\d*)?(e\d+)?$/i;

const hintFor = (name: string): string => `Write the name in double quotes: ${identifier(name)}.`;

/** Where a name stands in the text as a whole, outside quotes. */
function placesOf(name: string, foldedBare: string): number[] {
  const places: number[] = [];
  const wanted = fold(name);
  for (let at = foldedBare.indexOf(wanted); wanted && at >= 0; at = foldedBare.indexOf(wanted, at + 1)) {
    if (!NAME_CHARACTER.test(foldedBare.charAt(at - 1) + foldedBare.charAt(at + wanted.length)))
      places.push(at);
  }
  return places;
}

/** Names that parse as something else: backticks as operators, 113_cause_recode as 113 with an alias. */
export function refuseMisreadNames(sql: UserSql, names: readonly string[]): void {
  if (sql.bare.includes('`')) {
    const message = 'Names are quoted with double quotes, not backticks: "my column".';
    throw sql.error('INVALID_SQL', message, sql.bare.indexOf('`'));
  }
  const bare = fold(sql.bare);
  for (const name of names) {
    if (!/^\d[\p{L}\d_$]*$/u.test(name) || NUMERAL.test(name)) continue;
    const [place] = placesOf(name, bare) as (number | undefined)[];
    if (place !== undefined)
      throw sql.error(
        'INVALID_SQL',
        `A name that starts with a digit is read as a number. ${hintFor(name)}`,
        place,
      );
  }
}

/** A hint for SQL that has failed, if it spells a name that works only in quotes. */
export function oddNameHint(sql: UserSql, names: readonly string[]): string | undefined {
  const bare = fold(sql.bare);
  const odd = names
    .filter((name) => !PLAIN_NAME.test(name) && /\p{L}/u.test(name) && placesOf(name, bare).length > 0)
    .sort((a, b) => b.length - a.length);
  return odd.length > 0 ? hintFor(odd[0]) : undefined;
}

/** A keyword has its proper uses too, so it is blamed only at or just before a syntax error. */
export function reservedWordHint(
  sql: UserSql,
  reserved: readonly string[],
  index: number,
): string | undefined {
  const bare = fold(sql.bare);
  const blamed = reserved.find((name) =>
    placesOf(name, bare).some((at) => at <= index && bare.slice(at + name.length, index).trim() === ''),
  );
  return blamed && `${blamed} is a reserved word. ${hintFor(blamed)}`;
}
