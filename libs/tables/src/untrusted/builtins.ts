import type { Session } from '../engine/session.js';

export interface FunctionTraits {
  isRefused: boolean;
  isAggregate: boolean;
  isSetReturning: boolean;
  isVolatile: boolean;
}

export interface Builtins {
  /** Every function that can appear in an expression. Table functions are not among them. */
  functions: ReadonlyMap<string, FunctionTraits>;
  reservedWords: ReadonlySet<string>;
}

/** Names that DuckDB reads as a call when no column has them. */
export const CLOCK_KEYWORDS = /^(current_(date|time|timestamp)|localtime|localtimestamp)$/;
export const SERVER_KEYWORDS = /^(current_(catalog|role|schema|user)|session_user|user)$/;

// These functions reveal or change the server's state, or do not validate the bytes that they are given.
const REFUSED = new RegExp(
  `^(${[
    '(__internal|pg|has|inet|duckdb|pragma|st)_.*',
    'current_(?!date$|localtime).*',
    '(col|obj|shobj)_description',
    'json_(de)?serialize_.*',
    'getenv|getvariable|version|user|session_user|in_search_path|txid_current|get_block_size',
    'format_type|format_pg_type|map_to_pg_oid|make_type|get_type|stats|vector_type',
    'nextval|currval|setseed|sleep_ms|write_log|parse_duckdb_log_message',
    'combine|finalize|variant_bytes_to_variant|variant_to_parquet_variant',
  ].join('|')})$`,
);
// Exceptions, where DuckDB's `stability` column does not say whether a function is deterministic.
const VOLATILE = new Set(['current_localtime', 'current_localtimestamp', 'reservoir_quantile']);
const DETERMINISTIC = new Set(['error']);
const SET_RETURNING: FunctionTraits = {
  isRefused: false,
  isAggregate: false,
  isSetReturning: true,
  isVolatile: false,
};

let cached: Builtins | undefined;

/** DuckDB's built-in functions and reserved words. They are the same for every session, so they are read once. */
export async function builtinsOf(session: Session): Promise<Builtins> {
  return (cached ??= await readBuiltins(session));
}

async function readBuiltins(session: Session): Promise<Builtins> {
  const rows = await session.rows<[string, boolean, boolean | null, string | null]>(`
    SELECT lower(function_name), bool_or(function_type = 'aggregate'), bool_or(stability <> 'CONSISTENT'),
      lower(string_agg(macro_definition, ' '))
    FROM duckdb_functions() WHERE internal AND function_type IN ('scalar', 'aggregate', 'macro') GROUP BY 1`);
  const functions = new Map(['unnest', 'unlist'].map((name) => [name, SET_RETURNING]));
  for (const [name, isAggregate, isUnstable, body] of rows) {
    functions.set(name, {
      isRefused: REFUSED.test(name) || /\bfrom\b/.test(body?.replaceAll('distinct from', '') ?? ''),
      isAggregate,
      isSetReturning: false,
      isVolatile:
        VOLATILE.has(name) ||
        (isUnstable === true && !DETERMINISTIC.has(name)) ||
        (body?.match(/\w+/g) ?? []).some((word) => CLOCK_KEYWORDS.test(word)),
    });
  }
  const calls = new Map(rows.map(([name, , , body]) => [name, body?.match(/\w+(?="?\()/g) ?? []]));
  for (const [name, traits] of functions) {
    // A macro has the traits of all that it calls. The set grows while it is read.
    const reached = new Set(calls.get(name));
    for (const callee of reached) {
      calls.get(callee)?.forEach((next) => reached.add(next));
      for (const trait of Object.keys(traits) as (keyof FunctionTraits)[])
        traits[trait] ||= functions.get(callee)?.[trait] ?? false;
    }
  }
  const words = await session.rows<[string]>(
    `SELECT keyword_name FROM duckdb_keywords() WHERE keyword_category IN ('reserved', 'type_function')`,
  );
  return { functions, reservedWords: new Set(words.flat()) };
}
