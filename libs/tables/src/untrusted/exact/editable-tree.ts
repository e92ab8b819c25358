import type { Session } from '../../engine/session.js';
import { literal } from '../../sql/quoting.js';

export interface TypeNode {
  id: string;
  type_info?: {
    width?: number;
    scale?: number;
    child_type?: TypeNode;
    child_types?: { second: TypeNode }[];
  } | null;
}

/** Any object in DuckDB's JSON for a statement or a plan. Only the fields that are read are declared. */
export interface TreeNode {
  class?: string;
  expression_class?: string;
  type?: unknown;
  name?: string;
  function_name?: string;
  alias?: string;
  query_location?: unknown;
  column_names?: string[];
  using_columns?: string[];
  ref_type?: string;
  value?: { type: TypeNode; value?: unknown };
  cast_type?: TypeNode;
  return_type?: TypeNode;
  child?: TreeNode;
  left?: TreeNode;
  right?: TreeNode;
  input?: TreeNode;
  lower?: TreeNode;
  upper?: TreeNode;
  children?: TreeNode[];
  default_expr?: TreeNode;
  column_name_alias?: string[];
  aliases?: string[];
  group_expressions?: TreeNode[];
  statements?: { node: TreeNode }[];
  select_list?: TreeNode[];
  from_table?: TreeNode;
  subquery?: { node: TreeNode };
}

// Numbers that JavaScript would change, or could not parse, are kept as text.
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?(?:Infinity|NaN|\d{16,}(?![.\de])|\d+[.e][-+\de]*))/gi;
const KEPT_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|\{"keptNumber":"([^"]+)"\}/g;

const numberText = (value: unknown): string =>
  (value as { keptNumber?: string } | undefined)?.keptNumber ?? String(value);

/** Undefined if DuckDB reports an error. */
async function serialize(session: Session, call: string, sql: string): Promise<TreeNode | undefined> {
  const result = await session.connection.runAndReadAll(`SELECT ${call}`, [sql]);
  const json = (result.value(0, 0) as string).replace(STRING_OR_NUMBER, (token, number?: string) =>
    number === undefined ? token : `{"keptNumber":"${number}"}`,
  );
  const tree = JSON.parse(json) as TreeNode & { error: boolean };
  return tree.error ? undefined : tree;
}

export const parseTree = (session: Session, select: string): Promise<TreeNode | undefined> =>
  serialize(session, 'json_serialize_sql(CAST($1 AS VARCHAR))', select);

/** The query with its names resolved and its casts made explicit. It reads no data. */
export const bindTree = (session: Session, select: string): Promise<TreeNode | undefined> =>
  serialize(
    session,
    'json_serialize_plan(CAST($1 AS VARCHAR), skip_null := true, skip_empty := true, optimize := false)',
    select,
  );

export async function printTree(session: Session, tree: TreeNode): Promise<string> {
  const json = JSON.stringify(tree).replace(KEPT_NUMBER, (token, number?: string) => number ?? token);
  const result = await session.connection.runAndReadAll('SELECT json_deserialize_sql(CAST($1 AS JSON))', [
    json,
  ]);
  return result.value(0, 0) as string;
}

export const childrenOf = (node: TreeNode): TreeNode[] =>
  Object.values(node)
    .flat(3)
    .filter((child): child is TreeNode => typeof child === 'object' && child !== null);

export const operandsOf = ({ left, right, input, lower, upper, children = [] }: TreeNode): TreeNode[] =>
  [left, right, input, lower, upper, ...children].filter((operand) => operand !== undefined);

/** A node and all under it, outermost first. */
export function nodesOf(root: TreeNode): TreeNode[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The same for two trees that differ only in where they stand in the text, or in how DuckDB prints them. */
export const shapeOf = (root: TreeNode): string =>
  JSON.stringify(root, (key, value: unknown) => {
    if (key === 'query_location' || key === 'named_param_map') return undefined;
    const node = value as TreeNode | null;
    // VALUES is printed inside one more subquery, and a DECIMAL without its leading zeros.
    const inner = node?.alias === 'valueslist' ? node.subquery?.node.from_table : undefined;
    if (inner?.type === 'EXPRESSION_LIST') return inner;
    return node?.class === 'CONSTANT' && node.value?.type.id === 'DECIMAL' ? constantText(node.value) : value;
  });

/** A constant's value as text that a cast reads. */
export function constantText({ type, value }: NonNullable<TreeNode['value']>): string {
  const { upper, lower } = value as { upper?: unknown; lower?: unknown };
  const digits =
    upper === undefined
      ? numberText(value)
      : String((BigInt(numberText(upper)) << 64n) + BigInt(numberText(lower)));
  return type.id === 'DECIMAL' ? `${digits}e-${type.type_info?.scale ?? 0}` : digits;
}

export function typeName({ id, type_info: info }: TypeNode): string {
  if (id === 'LIST' && info?.child_type) return `${typeName(info.child_type)}[]`;
  if (info?.child_types) return `{${info.child_types.map(({ second }) => typeName(second)).join(';')}}`;
  return id === 'DECIMAL' ? `DECIMAL(${info?.width}, ${info?.scale ?? 0})` : id;
}

/** How a template names the node's operand at this index. */
export const operandSql = (index: number): string => `"\x01${index}"`;

/** Replaces a node, in place, with an expression in which `operandSql` stands for the operands. */
export async function replaceNode(
  session: Session,
  node: TreeNode,
  template: string,
  operands: readonly TreeNode[],
): Promise<void> {
  const made = (await parseTree(session, `SELECT ${template}`))?.statements?.[0].node.select_list?.[0];
  if (!made) throw new Error(`This is not an expression: ${template}`);
  for (const slot of nodesOf(made)) {
    const name = slot.column_names?.[0];
    if (name?.startsWith('\x01')) become(slot, { ...operands[Number(name.slice(1))], alias: '' });
  }
  become(node, { ...made, alias: node.alias });
}

function become(node: TreeNode, other: TreeNode): void {
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, other);
}

/** Casts the constants that DuckDB would print as another type: the double 1e0 as 1.0, and the decimal 5. as 5. */
export async function castConstants(session: Session, tree: TreeNode): Promise<void> {
  for (const node of nodesOf(tree)) {
    if (node.class !== 'CONSTANT' || !node.value) continue;
    const type = typeName(node.value.type);
    if (type === 'BOOLEAN') await replaceNode(session, node, constantText(node.value), []);
    else if (type === 'DOUBLE' || type.endsWith(', 0)'))
      await replaceNode(session, node, `CAST(${literal(constantText(node.value))} AS ${type})`, []);
  }
}
