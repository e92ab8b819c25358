import { compareExactly, isLongerThanFloat, type Operator, type Side } from './compare.js';
import {
  nodesOf,
  constantText,
  operandsOf,
  operandSql,
  shapeOf,
  type TreeNode,
  typeName,
} from './editable-tree.js';
import type { Probe } from './probe.js';
import { inUtcSql, isTemporal, isZoned } from './zones.js';

/** A node's replacement, in which `operandSql` stands for its operands, or else for the node itself. */
export interface Edit {
  node: TreeNode;
  template: string;
  operands?: TreeNode[];
  /** What DuckDB would cast without the edit. The repeat of a GROUP BY key has none of its own. */
  inputs?: EditInput[];
}

export interface EditInput {
  node: TreeNode;
  type: string;
  /** The types that it is compared with, or cast to. */
  meets: string[];
}

const OPERATORS: Record<string, Operator | undefined> = {
  COMPARE_EQUAL: '=',
  COMPARE_NOTEQUAL: '<>',
  COMPARE_LESSTHAN: '<',
  COMPARE_GREATERTHAN: '>',
  COMPARE_LESSTHANOREQUALTO: '<=',
  COMPARE_GREATERTHANOREQUALTO: '>=',
  COMPARE_DISTINCT_FROM: 'IS DISTINCT FROM',
  COMPARE_NOT_DISTINCT_FROM: 'IS NOT DISTINCT FROM',
};

export interface Edits {
  /** Innermost first. */
  edits: Edit[];
  /** The operands of the comparisons that are exact, with the edits or without. */
  compared: Set<TreeNode>;
}

/** The edits that make a query's comparisons exact and keep its times' zones. */
export function findEdits(tree: TreeNode, probe: Probe): Edits {
  const nodes = nodesOf(tree).filter((node) => node.class !== undefined);
  const castTo = new Map(nodes.map((node) => [node.child, node.cast_type && typeName(node.cast_type)]));
  for (const { function_name: name, children } of nodes)
    if (name === 'date') castTo.set(children?.at(0), 'DATE');
  const edits = new Map<TreeNode, Edit | undefined>();
  const compared = new Set<TreeNode>();
  for (const node of nodes) {
    const sides = comparisonsIn(node) ? sidesOf(node, probe) : [];
    const edit = sides.length > 0 ? comparisonEdit(node, sides) : zoneEdit(node, castTo.get(node), probe);
    // A comparison with a DATE reads its text itself, and keeps the time.
    const isRead = compared.has(node) && probe.castOf.get(node)?.to === 'DATE';
    edits.set(node, isRead ? undefined : edit);
    if (edit?.operands ?? sides.every(({ type }) => isScalar(type)))
      for (const operand of operandsOf(node).slice(0, sides.length)) compared.add(operand);
  }
  for (const key of nodesOf(tree).flatMap((node) => node.group_expressions ?? [])) copyToRepeats(key, edits);
  return { edits: [...edits.values()].filter((edit) => edit !== undefined).reverse(), compared };
}

const isScalar = (type: string): boolean => /^[A-Z].*[^\]]$/.test(type);

/** An expression that repeats a GROUP BY key is not bound again, and must go on matching it. */
function copyToRepeats(key: TreeNode, edits: Map<TreeNode, Edit | undefined>): void {
  const expressionsIn = (root: TreeNode): TreeNode[] => nodesOf(root).filter((node) => edits.has(node));
  const ofKey = expressionsIn(key).map((node) => edits.get(node));
  if (!ofKey.some(Boolean)) return;
  const shape = shapeOf({ ...key, alias: '' });
  for (const repeat of edits.keys()) {
    if (repeat.class !== key.class || shapeOf({ ...repeat, alias: '' }) !== shape) continue;
    expressionsIn(repeat).forEach((node, at) => {
      const edit = ofKey[at];
      edits.set(node, edit && { node, template: edit.template, operands: edit.operands && operandsOf(node) });
    });
  }
}

/** How a node compares its first operand with each of the others, and how it combines the results. */
function comparisonsIn(node: TreeNode): { operators: Operator[]; keyword: string } | undefined {
  const others = node.children?.slice(1) ?? [];
  const operator = OPERATORS[node.type as string];
  if (node.class === 'COMPARISON' && operator) return { operators: [operator], keyword: '' };
  if (node.class === 'BETWEEN') return { operators: ['>=', '<='], keyword: 'AND' };
  if (node.class !== 'OPERATOR') return undefined;
  if (node.type === 'COMPARE_IN') return { operators: others.map(() => '='), keyword: 'OR' };
  return node.type === 'COMPARE_NOT_IN' ? { operators: others.map(() => '<>'), keyword: 'AND' } : undefined;
}

function sidesOf(node: TreeNode, probe: Probe): Side[] {
  const operands = operandsOf(node);
  // An operand that is not cast already has the type that the others are cast to.
  const common = operands
    .map((one) => (probe.copies.has(one) ? undefined : probe.castOf.get(one)?.to))
    .find(Boolean);
  return operands.map((operand, at) => ({
    sql: operandSql(at),
    type: probe.types.get(operand) ?? common ?? '',
    text: textOf(operand, probe),
  }));
}

function comparisonEdit(node: TreeNode, sides: readonly Side[]): Edit | undefined {
  const comparisons = comparisonsIn(node);
  if (!comparisons) return undefined;
  const [first, ...others] = sides;
  const exact = others.map((other, at) => compareExactly(first, comparisons.operators[at], other));
  // One double among several operands makes doubles of them all.
  const isSplit =
    sides.some(({ type }) => type === 'DOUBLE') && sides.some(({ type }) => isLongerThanFloat(type));
  if (exact.every((sql) => sql === undefined) && !(isSplit && others.length > 1)) return undefined;
  const terms = exact.map(
    (sql, at) => `(${sql ?? `${first.sql} ${comparisons.operators[at]} ${others[at].sql}`})`,
  );
  const operands = operandsOf(node);
  const meets = sides.map(({ type }) => type);
  const inputs = operands.map((operand, at) => ({ node: operand, type: sides[at].type, meets }));
  return { node, template: terms.join(` ${comparisons.keyword} `), operands, inputs };
}

function textOf(node: TreeNode, probe: Probe): string | undefined {
  const constant = probe.constants.get(node);
  return constant?.value === undefined ? undefined : constantText(constant);
}

function zoneEdit(node: TreeNode, explicit: string | undefined, probe: Probe): Edit | undefined {
  const constant = probe.constants.get(node);
  const from = constant?.type.id ?? probe.castOf.get(node)?.from;
  const to = probe.castOf.get(node)?.to ?? explicit ?? '';
  if (!isTemporal(to) || from !== (to.endsWith('[]') ? 'VARCHAR[]' : 'VARCHAR')) return undefined;
  if (constant && !isZoned(String(constant.value))) return undefined;
  const text = inUtcSql(operandSql(0), to);
  // DuckDB casts a literal to whatever type is needed, but not other text.
  const needsCast = constant !== undefined && explicit === undefined;
  return {
    node,
    template: needsCast ? `CAST(${text} AS ${to})` : text,
    inputs: [{ node, type: from, meets: [to] }],
  };
}
