import { quote, quoteAll, suggest } from '#contract';
import { foldCase } from '../sql/quoting.js';
import { childrenOf, type Parsed, type SyntaxNode } from '../untrusted/syntax-tree.js';

const QUERY_KINDS = new Set(['SELECT_NODE', 'SET_OPERATION_NODE', 'RECURSIVE_CTE_NODE']);
const SOURCE_KINDS = new Set([
  'BASE_TABLE',
  'EMPTY',
  'EXPRESSION_LIST',
  'JOIN',
  'PIVOT',
  'SUBQUERY',
  'TABLE_FUNCTION',
]);
const TABLE_FUNCTIONS = ['range', 'generate_series', 'unnest', 'json_each', 'json_tree'];
const PATH_OR_CATALOG = /[./\\:]|^(duckdb|pragma|sqlite|pg)_/i;

/** The CTEs in scope at a point in the query, innermost first. */
interface Scope {
  name: string;
  hasKey?: boolean;
  outer?: Scope;
}

interface Visit {
  node: SyntaxNode;
  isSource: boolean;
  scope?: Scope;
}

/**
 * Refuses every source of rows except the aliases, the CTEs in scope and a few table functions that generate rows.
 * Returns the calls of those functions.
 */
export function checkSources(parsed: Parsed, aliases: readonly string[]): Set<SyntaxNode> {
  const generators = new Set<SyntaxNode>();
  const visits: Visit[] = [{ node: parsed.statements[0], isSource: false }];
  for (const visit of visits) {
    const { node, isSource } = visit;
    let { scope } = visit;
    if (isSource) checkSource(node, scope, parsed, aliases);
    else if (typeof node.type === 'string' && node.type.endsWith('_NODE') && !QUERY_KINDS.has(node.type))
      throw parsed.errorAt(node, 'SQL_NOT_ALLOWED', 'A query may only read: use SELECT.');
    if (isSource && node.function) generators.add(node.function);
    // A CTE sees those before it. Elsewhere its name would be looked up as a file or in the catalog.
    for (const { key, value } of node.cte_map?.map ?? []) {
      visits.push({ node: value, isSource: false, scope });
      scope = { name: foldCase(key), outer: scope };
    }
    for (const [key, child] of childrenOf(node)) {
      if (key === 'cte_map') continue;
      const isRecursion = node.type === 'RECURSIVE_CTE_NODE' && key === 'right';
      visits.push({
        node: child,
        isSource:
          key === 'from_table' || (isSource && ['left', 'right', 'source'].includes(key)) || isTable(child),
        scope: isRecursion
          ? { name: foldCase(node.cte_name ?? ''), hasKey: !!node.key_targets, outer: scope }
          : scope,
      });
    }
  }
  return generators;
}

const isTable = ({ type }: SyntaxNode): boolean => type === 'BASE_TABLE' || type === 'TABLE_FUNCTION';

function checkSource(
  node: SyntaxNode,
  scope: Scope | undefined,
  parsed: Parsed,
  aliases: readonly string[],
): void {
  if (!SOURCE_KINDS.has(node.type as string)) {
    const message =
      'SHOW, DESCRIBE and SUMMARIZE are not allowed. A dataset lists its columns, and a profile sums them up.';
    throw parsed.errorAt(node, 'SQL_NOT_ALLOWED', message);
  }
  if (node.type === 'BASE_TABLE') checkTable(node, scope, parsed, aliases);
  const name = node.function?.function_name ?? '';
  if (node.type === 'TABLE_FUNCTION' && !TABLE_FUNCTIONS.includes(foldCase(name))) {
    const message = `The table function ${quote(name)} is not allowed. A query reads its \`tables\`, and ${quoteAll(TABLE_FUNCTIONS)}.`;
    throw parsed.errorAt(node, 'SQL_NOT_ALLOWED', message);
  }
}

function checkTable(
  node: SyntaxNode,
  scope: Scope | undefined,
  parsed: Parsed,
  aliases: readonly string[],
): void {
  const name = foldCase(node.table_name ?? '');
  const qualifiers = [node.catalog_name, node.schema_name].filter((part) => part !== undefined);
  let cte = scope;
  while (cte && cte.name !== name) cte = cte.outer;
  if (qualifiers.length === 0 && (cte ?? aliases.some((alias) => foldCase(alias) === name))) return;
  if (cte?.hasKey && qualifiers.join('.') === 'recurring') return;
  const written = [...qualifiers, node.table_name].join('.');
  const known = [...aliases];
  for (let each = scope; each; each = each.outer) known.push(each.name);
  const advice = known.length > 0 ? ` ${suggest(written, known)}` : '';
  throw parsed.errorAt(
    node,
    PATH_OR_CATALOG.test(written) ? 'SQL_NOT_ALLOWED' : 'INVALID_SQL',
    `There is no table ${quote(written)}: a query reads only the aliases in \`tables\`, and its own CTEs.${advice}`,
  );
}
