import type { Bindings, Session } from '../../engine/session.js';
import {
  castConstants,
  childrenOf,
  parseTree,
  printTree,
  replaceNode,
  shapeOf,
  type TreeNode,
} from './editable-tree.js';
import { type Edit, findEdits } from './edits.js';
import { bindOnEmptyTables, type TableFields } from './empty-tables.js';
import { keepColumnNames } from './names.js';
import { probeQuery } from './probe.js';
import { risksOf } from './risks.js';
import { findRoundings, type Rounding } from './roundings.js';

export { type Rounding, warnOfRoundings } from './roundings.js';

export interface ExactSql {
  /** Undefined if the query is right as it is written, as most are. */
  rewritten?: string;
  roundings: Rounding[];
  /** Those that the query has as it is written, and no longer has. */
  avoided?: Rounding[];
}

// An edit repeats its operands, so the SQL grows exponentially with edits inside edits.
const MAX_NESTED_EDITS = 4;

/**
 * DuckDB compares values of two types by casting one to the other's, which rounds numbers and drops time zones. This
 * rewrites such comparisons and casts in a SELECT that has passed its checks, and lists the roundings that remain.
 */
export async function makeExact(
  session: Session,
  select: string,
  tables: readonly TableFields[],
  bindings?: Bindings,
): Promise<ExactSql> {
  const tree = await parseTree(session, select);
  const probe = tree && (await probeQuery(session, select, tree, tables, bindings));
  if (!probe) return { roundings: [] };
  const { edits, compared } = findEdits(tree, probe);
  const roundings = findRoundings(tree, probe, (operand) => !(operand && compared.has(operand)));
  const edited = new Set<TreeNode | undefined>(edits.flatMap(({ operands = [] }) => operands));
  const avoided = findRoundings(tree, probe, (operand) => edited.has(operand));
  if (edits.length === 0) return { roundings };
  // Before the edits change the tree.
  const unedited: Rounding = {
    kind: 'IN_COMPARISON',
    names: [],
    allNames: [],
    risks: risksOf(tree, edits, probe),
  };
  const nodes = new Set(edits.map(({ node }) => node));
  const refused = { roundings: [...roundings, unedited] };
  if (nestingOf(tree, nodes) > MAX_NESTED_EDITS) return refused;
  await keepColumnNames(session, tree, nodes);
  const rewritten = await applyEdits(session, tree, edits);
  if (rewritten === undefined) return refused;
  const { plan } = await bindOnEmptyTables(session, rewritten, tables, bindings);
  return plan ? { rewritten, roundings, avoided } : refused;
}

function nestingOf(tree: TreeNode, edited: ReadonlySet<TreeNode>): number {
  const depths = new Map([[tree, 0]]);
  let deepest = 0;
  for (const [node, depth] of depths) {
    for (const child of childrenOf(node)) depths.set(child, depth + Number(edited.has(child)));
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

/** Undefined unless DuckDB prints the tree as SQL that parses to the same tree, so that what runs is what was checked. */
async function applyEdits(
  session: Session,
  tree: TreeNode,
  edits: readonly Edit[],
): Promise<string | undefined> {
  await castConstants(session, tree);
  const reparsed = await parseTree(session, await printTree(session, tree));
  if (!reparsed || shapeOf(reparsed) !== shapeOf(tree)) return undefined;
  for (const { node, template, operands } of edits)
    await replaceNode(session, node, template, operands ?? [node]);
  return printTree(session, tree);
}
