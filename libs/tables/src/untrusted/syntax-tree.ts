import { type AssayError, type ErrorCode, foldCase } from '#contract';
import type { Session } from '../engine/session.js';
import type { UserSql } from './user-sql.js';

/** The fields that the checks read, of any object in the output of json_serialize_sql. */
export interface SyntaxNode {
  class?: string;
  type?: unknown;
  alias?: string;
  query_location?: number;
  function_name?: string;
  function?: SyntaxNode;
  children?: SyntaxNode[];
  column_names?: string[];
  /** Of a call, what stands before its dots: `name.upper()` is a call on a column. */
  schema?: string;
  catalog?: string;
  ref_type?: string;
  identifier?: string;
  select_list?: SyntaxNode[];
  table_name?: string;
  schema_name?: string;
  catalog_name?: string;
  column_name_alias?: string[];
  aliases?: string[];
  cte_name?: string;
  cte_map?: { map?: { key: string; value: SyntaxNode }[] };
  key_targets?: SyntaxNode[];
  sample?: { seed?: number };
}

export interface ParseFailure {
  /** It parses, but contains a statement other than SELECT. */
  isOtherStatement: boolean;
  message: string;
  /** The offset in the user's text. */
  index?: number;
}

export interface Parsed {
  statements: SyntaxNode[];
  failure?: ParseFailure;
  errorAt: (node: SyntaxNode, code: ErrorCode, message: string) => AssayError;
}

interface Serialized {
  statements?: { node: SyntaxNode }[];
  error_message?: string;
  position?: string;
}

// DuckDB serializes a literal such as 1e999 as Infinity, which is not valid JSON.
const STRING_OR_NON_FINITE = /("[^"\\]*(?:\\.[^"\\]*)*")|-?Infinity|NaN/g;

/** Parses `before + code + after`, where `code` is the user's text or a form of it of the same length. */
export async function parse(
  session: Session,
  sql: UserSql,
  { before = '', code = sql.code, after = '' }: { before?: string; code?: string; after?: string } = {},
): Promise<Parsed> {
  const whole = before + code + after;
  const result = await session.connection.runAndReadAll(
    'SELECT json_serialize_sql(CAST($1 AS VARCHAR), skip_null := true, skip_empty := true)',
    [whole],
  );
  const json = (result.value(0, 0) as string).replace(
    STRING_OR_NON_FINITE,
    (_, text?: string) => text ?? '0',
  );
  const { statements = [], error_message, position } = JSON.parse(json) as Serialized;
  const indexAfter = (start: string): number => Math.min(start.length - before.length, code.length);
  return {
    statements: statements.map(({ node }) => node),
    failure:
      error_message === undefined
        ? undefined
        : {
            isOtherStatement: error_message.startsWith('Only SELECT'),
            message: error_message,
            // DuckDB gives an error's offset in characters, and a node's in bytes.
            index: position ? indexAfter([...whole].slice(0, Number(position)).join('')) : undefined,
          },
    errorAt({ query_location: at = Infinity }, errorCode, message) {
      const bytes = Buffer.from(whole);
      const index = at <= bytes.length ? indexAfter(bytes.toString('utf8', 0, at)) : undefined;
      return sql.error(errorCode, message, index);
    },
  };
}

/** The objects directly under a node, through any arrays, each with the key that holds it. */
export function childrenOf(node: SyntaxNode): [key: string, child: SyntaxNode][] {
  return Object.entries(node).flatMap(([key, value]: [string, unknown]) =>
    [value]
      .flat(3)
      .filter((child): child is SyntaxNode => typeof child === 'object' && child !== null)
      .map((child): [string, SyntaxNode] => [key, child]),
  );
}

/** The dotted name, in lower case, by which a node may refer to a column or a table. */
export const namesIn = ({ column_names: names = [], catalog, schema }: SyntaxNode): string[] =>
  [...names, catalog, schema].flatMap((name) => (name === undefined ? [] : foldCase(name)));

/** A node and all under it, outermost first. It does not recurse, since the user chooses the depth. */
export function descendantsOf(root: SyntaxNode): SyntaxNode[] {
  const nodes = [root];
  for (const node of nodes) for (const [, child] of childrenOf(node)) nodes.push(child);
  return nodes;
}
