import { notOnSpark } from '#contract';
import type { Session } from '../../engine/session.js';
import { orderSql, type Scope, termOf } from './expressions.js';
import {
  type ExpressionNode,
  parseSelect,
  type QueryNode,
  type SelectNode,
  type TableNode,
} from './syntax.js';
import { sparkName } from './terms.js';

const JOINS: Record<string, string> = { OUTER: 'FULL', SEMI: 'LEFT SEMI', ANTI: 'LEFT ANTI' };
const QUALIFIES = sparkName('\x01qualifies');
const scope: Scope = { subquery: querySql };

/**
 * Translates a SELECT that a step or the profile wrote to Spark SQL, by printing DuckDB's syntax tree. It supports only
 * what that SQL uses, and is never given a user's query.
 */
export async function translate(session: Session, select: string): Promise<string> {
  return querySql(await parseSelect(session, select));
}

const sqlOf = (node: ExpressionNode): string => termOf(node, scope).sql;

const clause = (keyword: string, node: ExpressionNode | undefined): string =>
  node ? ` ${keyword} ${sqlOf(node)}` : '';

function querySql(node: QueryNode): string {
  const { modifiers = [], cte_map: ctes } = node;
  const named = (ctes?.map ?? []).map(
    ({ key, value }) => `${sparkName(key)} AS (${querySql(value.query.node)})`,
  );
  const isDistinct = modifiers.some(({ type }) => type === 'DISTINCT_MODIFIER');
  const body =
    node.type === 'SELECT_NODE'
      ? selectSql(node, isDistinct)
      : `(${querySql(node.left)}) UNION ${node.setop_all === false ? '' : 'ALL '}(${querySql(node.right)})`;
  const ending = modifiers.map(({ orders, limit }) =>
    orders ? ` ${orderSql(orders, scope)}` : clause('LIMIT', limit),
  );
  return `${named.length > 0 ? `WITH ${named.join(', ')} ` : ''}${body}${ending.join('')}`;
}

function selectSql(node: SelectNode, isDistinct: boolean): string {
  const { from_table: from, qualify } = node;
  const values = [...selectList(node.select_list), ...(qualify ? [`${sqlOf(qualify)} AS ${QUALIFIES}`] : [])];
  const groups =
    node.aggregate_handling === 'FORCE_AGGREGATES' ? 'ALL' : node.group_expressions?.map(sqlOf).join(', ');
  const select =
    `SELECT ${isDistinct ? 'DISTINCT ' : ''}${values.join(', ')}${from.type === 'EMPTY' ? '' : ` FROM ${tableSql(from)}`}` +
    `${clause('WHERE', node.where_clause)}${groups ? ` GROUP BY ${groups}` : ''}${clause('HAVING', node.having)}`;
  return qualify ? `SELECT * EXCEPT (${QUALIFIES}) FROM (${select}) WHERE ${QUALIFIES}` : select;
}

/**
 * Unnested lists are adjacent in the select list, and advance together. Spark allows one generator, so they are zipped.
 */
function selectList(nodes: readonly ExpressionNode[]): string[] {
  const listIn = (node: ExpressionNode): ExpressionNode[] =>
    node.class === 'FUNCTION' && node.function_name === 'unnest' ? (node.children ?? []) : [];
  const unnested = nodes.filter((node) => listIn(node).length > 0);
  return nodes.flatMap((node) => {
    if (!unnested.includes(node))
      return node.alias ? `${sqlOf(node)} AS ${sparkName(node.alias)}` : sqlOf(node);
    if (node !== unnested[0]) return [];
    const lists = unnested.flatMap(listIn).map((list) => `coalesce(${sqlOf(list)}, array())`);
    return `inline(arrays_zip(${lists.join(', ')})) AS (${unnested.map(({ alias = '' }) => sparkName(alias)).join(', ')})`;
  });
}

function tableSql(node: TableNode): string {
  const columns = node.column_name_alias ? `(${node.column_name_alias.map(sparkName).join(', ')})` : '';
  const alias = node.alias ? ` AS ${sparkName(node.alias)}${columns}` : '';
  switch (node.type) {
    case 'BASE_TABLE':
      return sparkName(node.table_name) + alias;
    case 'SUBQUERY':
      return `(${querySql(node.subquery.node)})${alias}`;
    case 'EXPRESSION_LIST':
      return `VALUES ${node.values.map((row) => `(${row.map(sqlOf).join(', ')})`).join(', ')}`;
    case 'JOIN': {
      const matching = node.using_columns
        ? ` USING (${node.using_columns.map(sparkName).join(', ')})`
        : clause('ON', node.condition);
      return `${tableSql(node.left)} ${JOINS[node.join_type] ?? node.join_type} JOIN ${tableSql(node.right)}${matching}`;
    }
    default:
      throw notOnSpark('this kind of table');
  }
}
