import { literal, literals } from '../sql/quoting.js';

/**
 * SQL for the index of a text among some keys, from 0, or NULL. An ENUM is a hash table that,
 * unlike a join, leaves the rows in order.
 */
export function indexOfSql(text: string, keys: readonly string[]): string {
  if (keys.length === 0) return 'CAST(NULL AS BIGINT)';
  // The members of an ENUM are plain literals, which cannot hold a NUL.
  if (keys.some((key) => key.includes('\0')))
    return `CAST(list_position(${literals(keys)}, ${text}) - 1 AS BIGINT)`;
  return `CAST(enum_code(TRY_CAST(${text} AS ENUM(${keys.map(literal).join(', ')}))) AS BIGINT)`;
}

export function lookupSql(text: string, entries: ReadonlyMap<string, string>): string {
  return `CAST(${literals([...entries.values()])} AS VARCHAR[])[${indexOfSql(text, [...entries.keys()])} + 1]`;
}
