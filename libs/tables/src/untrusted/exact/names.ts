import type { Session } from '../../engine/session.js';
import { foldCase } from '../../sql/quoting.js';
import { nodesOf, parseTree, printTree, type TreeNode } from './editable-tree.js';

/** The columns that an expression names, in lower case. */
export const namesIn = (root: TreeNode): string[] =>
  nodesOf(root).flatMap((node) =>
    [...(node.column_names?.slice(-1) ?? []), ...(node.using_columns ?? [])].map(foldCase),
  );

/** The same for an expression in a plan. */
export const referencesIn = (bound: TreeNode): string[] =>
  nodesOf(bound).flatMap(({ expression_class: kind, alias }) =>
    kind === 'BOUND_REF' && alias ? foldCase(alias) : [],
  );

/** The expressions that the query gives this name. */
export const definitionsOf = (tree: TreeNode, name: string): TreeNode[] =>
  nodesOf(tree).filter((node) => node.class !== undefined && foldCase(node.alias ?? '') === name);

/** The names, with those that the query computes them from. An alias may hide a column of the same name. */
export function withOrigins(tree: TreeNode, names: readonly string[]): string[] {
  const all = new Set(names);
  for (const name of all) for (const origin of definitionsOf(tree, name).flatMap(namesIn)) all.add(origin);
  return [...all];
}

/** A column with no alias is named after its SQL, which an edit changes. Those that are referred to keep their names. */
export async function keepColumnNames(
  session: Session,
  tree: TreeNode,
  edited: ReadonlySet<TreeNode>,
): Promise<void> {
  const used = new Set(namesIn(tree));
  const unnamed = nodesOf(tree)
    .flatMap((node) => node.select_list ?? [])
    .filter((item) => !item.alias && nodesOf(item).some((node) => edited.has(node)));
  // Such a name is never a plain word.
  if (unnamed.length === 0 || [...used].every((name) => /^\w+$/.test(name))) return;
  const opening = 'SELECT ';
  const select = await parseTree(session, `${opening}1`);
  if (!select?.statements) return;
  const names = new Map<TreeNode, string>();
  for (const item of unnamed) {
    select.statements[0].node.select_list = [item];
    names.set(item, (await printTree(session, select)).slice(opening.length));
  }
  for (const [item, name] of names) if (used.has(foldCase(name))) item.alias = name;
}
