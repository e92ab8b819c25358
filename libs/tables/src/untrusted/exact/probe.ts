import type { Bindings, Session } from '../../engine/session.js';
import { childrenOf, nodesOf, operandsOf, parseTree, type TreeNode, typeName } from './editable-tree.js';
import { bindOnEmptyTables, type TableFields } from './empty-tables.js';

/** A cast that DuckDB makes, whether or not the SQL asks for it. */
export interface BoundCast {
  from: string;
  to: string;
  /** The cast itself, in the plan. */
  bound: TreeNode;
  /** What uses its result, in the plan. */
  parent: TreeNode;
  /** The expression that is cast. There is none for the column of a UNION or a USING. */
  operand?: TreeNode;
  isImplicit: boolean;
}

/** What binding a query shows of its expressions. */
export interface Probe {
  casts: BoundCast[];
  castOf: Map<TreeNode, BoundCast>;
  /** The types of some expressions. For a column, the plan shows it only in a cast. */
  types: Map<TreeNode, string>;
  /** The values of constants and text parameters. */
  constants: Map<TreeNode, NonNullable<TreeNode['value']>>;
  /** Expressions that the parser copied, such as the subject of a CASE. Each copy may be cast differently. */
  copies: Set<TreeNode>;
}

const LIST = 'list_value';

/** Relates the query's plan to its syntax tree. Undefined if DuckDB cannot give the plan. */
export async function probeQuery(
  session: Session,
  code: string,
  tree: TreeNode,
  tables: readonly TableFields[],
  bindings: Bindings | undefined,
): Promise<Probe | undefined> {
  const { text, plan } = await bindOnEmptyTables(session, code, tables, bindings);
  const parsed = await parseTree(session, text);
  const twin = parsed?.statements?.[0].node.from_table?.subquery?.node;
  if (!twin || !plan || !tree.statements) return undefined;

  const probe: Probe = {
    casts: [],
    castOf: new Map(),
    types: new Map(),
    constants: new Map(),
    copies: new Set(),
  };
  const located = locate(tree.statements[0].node, twin, probe);
  for (const parent of nodesOf(plan)) {
    const byPosition = unlocatedOperands(parent, located);
    for (const bound of childrenOf(parent)) {
      const operand = byPosition.get(bound);
      if (operand)
        noteBound({ ...bound, query_location: 0 }, parent, { nodes: [operand], isCast: false }, probe);
      else noteBound(bound, parent, located.get(placeOf(bound)) ?? located.get(offsetOf(bound)), probe);
    }
  }
  return probe;
}

/** The expressions at one place in the text. */
interface Located {
  nodes: TreeNode[];
  isCast: boolean;
}

/** The cast of a column's list has no offset of its own. */
const offsetOf = ({ query_location: at, child }: TreeNode): string =>
  JSON.stringify(typeof at === 'number' ? at : (child?.query_location ?? null));

/** A list such as [a, b] has the offset of its first element, so its name tells the two apart. */
function placeOf(bound: TreeNode): string {
  let call = bound;
  while (call.expression_class === 'BOUND_CAST' && call.child) call = call.child;
  return `${offsetOf(bound)} ${call.name}`;
}

/** Walks the tree beside its twin from the text that was bound, which differs only in its parameters. */
function locate(tree: TreeNode, twin: TreeNode, probe: Probe): Map<string, Located> {
  const located = new Map<string, Located>();
  const pairs = [[tree, twin]];
  for (const [own, other] of pairs) {
    if (other.class === 'CONSTANT' && other.value) probe.constants.set(own, other.value);
    const at = other.query_location;
    const place = typeof at === 'number' && (other.function_name === LIST ? `${at} ${LIST}` : String(at));
    if (own.class && place) {
      const known = located.get(place);
      // What the parser wraps around an operator may share its offset. The inner one comes later.
      const nodes = known?.nodes[0].class === own.class ? [...known.nodes, own] : [own];
      located.set(place, { nodes, isCast: other.class === 'CAST' });
    }
    if (own.class === 'PARAMETER') continue;
    const [mine, others] = [own, other].map(subtreesOf);
    if (mine.length === others.length) mine.forEach((child, index) => pairs.push([child, others[index]]));
  }
  for (const { nodes } of located.values())
    if (nodes.length > 1) for (const node of nodes) probe.copies.add(node);
  return located;
}

/** Some expressions, such as a coalesce, have no offset. In a comparison their position shows which they are. */
function unlocatedOperands(bound: TreeNode, located: ReadonlyMap<string, Located>): Map<TreeNode, TreeNode> {
  const nodes = bound.expression_class ? (located.get(offsetOf(bound))?.nodes ?? []) : [];
  if (nodes.length !== 1 || nodes[0].type !== bound.type || !String(bound.type).startsWith('COMPARE_'))
    return new Map();
  const own = operandsOf(nodes[0]);
  const pairs = operandsOf(bound).map((operand, at): [TreeNode, TreeNode] => [operand, own[at]]);
  return new Map(
    pairs.filter(
      ([, { class: kind, query_location: at }]) =>
        typeof at !== 'number' && kind !== 'CAST' && kind !== 'PARAMETER',
    ),
  );
}

function noteBound(bound: TreeNode, parent: TreeNode, located: Located | undefined, probe: Probe): void {
  const { nodes = [], isCast = false } = located ?? {};
  const type = typeOf(bound);
  if (!type) return;
  const hasOffset = typeof bound.query_location === 'number';
  const isBoundCast = bound.expression_class === 'BOUND_CAST';
  const isImplicit = isBoundCast && (!isCast || !hasOffset || isCastAt(bound.child, bound));
  if (!isImplicit && hasOffset) for (const node of nodes) probe.types.set(node, type);
  // An offset that is none of the user's is a macro's.
  if (!isBoundCast || (hasOffset && !located)) return;
  const from = typeOf(bound.child) ?? '';
  const operands = isImplicit ? nodes : nodes.flatMap((node) => node.child ?? []);
  const cast: BoundCast = { from, to: type, bound, parent, operand: operands.at(0), isImplicit };
  probe.casts.push(cast);
  for (const operand of operands) {
    probe.castOf.set(operand, cast);
    probe.types.set(operand, from);
  }
}

const subtreesOf = (node: TreeNode): TreeNode[] => childrenOf({ ...node, query_location: undefined });

const isCastAt = (node: TreeNode | undefined, outer: TreeNode): boolean =>
  node?.expression_class === 'BOUND_CAST' && node.query_location === outer.query_location;

function typeOf(bound: TreeNode | undefined): string | undefined {
  const type = bound?.expression_class === 'BOUND_CONSTANT' ? bound.value?.type : bound?.return_type;
  return bound?.expression_class && type ? typeName(type) : undefined;
}
