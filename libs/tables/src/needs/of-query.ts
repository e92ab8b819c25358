import { foldCase } from '#contract';
import { ALWAYS, namesOf, type Need } from '#manifest';
import type { Session } from '../engine/session.js';
import { indexParameters } from '../query/bind-parameters.js';
import type { QueryRequest } from '../query/run-query.js';
import { type Builtins, builtinsOf } from '../untrusted/builtins.js';
import { childrenOf, descendantsOf, namesIn, parse, type SyntaxNode } from '../untrusted/syntax-tree.js';
import { UserSql } from '../untrusted/user-sql.js';
import { conditionOf, type ExpressionNode } from './condition.js';

interface QueryNode extends SyntaxNode {
  from_table?: QueryNode;
  where_clause?: ExpressionNode;
  left?: QueryNode;
  right?: QueryNode;
  group_expressions?: SyntaxNode[];
  using_columns?: string[];
}

/** For each of a query's tables. */
export async function needsOfQuery(
  session: Session,
  { sql, parameters = [], tables }: QueryRequest,
): Promise<Need[]> {
  const { statements } = await parse(session, new UserSql(sql));
  if (statements.length !== 1) return tables.map(() => ({}));
  const nodes: QueryNode[] = descendantsOf(statements[0]);
  const named = new Set(
    nodes.flatMap((node) => [...namesIn(node), ...(node.using_columns ?? []).map(foldCase)]),
  );
  const lastNames = new Set(nodes.flatMap((node) => namesIn(node).slice(-1)));
  const readsAll = nodes.some(readsUnnamedColumns);
  // A sample depends on which rows there are.
  const isSampled = nodes.some((node) => node.sample !== undefined);
  const builtins = await builtinsOf(session);
  const aggregated = new Set(nodes.filter((node) => isAggregation(node, builtins)).flatMap(tablesOf));
  const given = indexParameters(parameters);
  return tables.map(({ alias, table: { columns } }) => {
    const uses = nodes.filter(
      (node) => node.type === 'BASE_TABLE' && foldCase(node.table_name ?? '') === foldCase(alias),
    );
    // A table's name stands for its whole row.
    const isWhole = uses.some((use) => readsAll || lastNames.has(foldCase(use.alias ?? alias)));
    const conditions = uses.map((use) => {
      const filter = nodes.find((node) => node.from_table === use)?.where_clause;
      if (!filter || isSampled || use.column_name_alias) return ALWAYS;
      const parameter = (name: string): (typeof parameters)[number] | undefined => given.get(foldCase(name));
      return conditionOf(filter, { columns, tableName: use.alias ?? alias, parameter });
    });
    return {
      columns: namesOf(columns).filter((name) => isWhole || (uses.length > 0 && named.has(foldCase(name)))),
      where: { any: conditions },
      aggregates: uses.every((use) => aggregated.has(use)),
    };
  });
}

const readsUnnamedColumns = (node: QueryNode): boolean =>
  node.class === 'STAR' ||
  node.class === 'POSITIONAL_REFERENCE' ||
  node.type === 'PIVOT' ||
  node.ref_type === 'NATURAL' ||
  (node.type === 'BASE_TABLE' && node.column_name_alias !== undefined);

/** Whether a SELECT sums up its own rows. An aggregate in one of its subqueries does not count. */
function isAggregation(select: QueryNode, { functions }: Builtins): boolean {
  const nodes = [...(select.select_list ?? [])];
  for (const node of nodes)
    if (node.class !== 'SUBQUERY') for (const [, child] of childrenOf(node)) nodes.push(child);
  const isAggregate = (node: SyntaxNode): boolean =>
    node.class === 'FUNCTION' && functions.get(foldCase(node.function_name ?? ''))?.isAggregate === true;
  return select.group_expressions !== undefined || nodes.some(isAggregate);
}

/** What a SELECT reads directly, through any joins. */
function tablesOf({ from_table: source }: QueryNode): QueryNode[] {
  const sources = source ? [source] : [];
  for (const { left, right } of sources) if (left && right) sources.push(left, right);
  return sources;
}
