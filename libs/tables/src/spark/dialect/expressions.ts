import { notOnSpark } from '#contract';
import { AGGREGATES } from './aggregates.js';
import { cast, typeName } from './casts.js';
import { FUNCTIONS } from './functions.js';
import type { ExpressionNode, OrderNode, QueryNode, Value } from './syntax.js';
import { listOf, orderable, sparkName, sparkText, type Term, textTerm } from './terms.js';

export interface Scope {
  subquery(node: QueryNode): string;
  /** Within `try`, where a failure makes NULL. */
  isLenient?: boolean;
}

type NodeOf<Class> = Extract<ExpressionNode, { class: Class }>;

const COMPARISONS: Record<string, string> = {
  COMPARE_EQUAL: '=',
  COMPARE_NOTEQUAL: '<>',
  COMPARE_LESSTHAN: '<',
  COMPARE_GREATERTHAN: '>',
  COMPARE_LESSTHANOREQUALTO: '<=',
  COMPARE_GREATERTHANOREQUALTO: '>=',
  COMPARE_DISTINCT_FROM: 'IS DISTINCT FROM',
  COMPARE_NOT_DISTINCT_FROM: 'IS NOT DISTINCT FROM',
};

export function termOf(node: ExpressionNode, scope: Scope): Term {
  const made = translate(node, scope);
  return { ...(typeof made === 'string' ? { sql: made } : made), alias: node.alias };
}

export function orderSql(orders: readonly OrderNode[], scope: Scope): string {
  const keys = orders.map(({ type, expression }) => {
    const key = expression.class === 'STAR' ? 'ALL' : orderable(termOf(expression, scope));
    return `${key} ${type === 'DESCENDING' ? 'DESC' : 'ASC'} NULLS LAST`;
  });
  return `ORDER BY ${keys.join(', ')}`;
}

function translate(node: ExpressionNode, scope: Scope): Term | string {
  const sql = (child: ExpressionNode): string => termOf(child, scope).sql;
  switch (node.class) {
    case 'COLUMN_REF':
      return node.column_names.map(sparkName).join('.');
    case 'CONSTANT':
      return constant(node.value);
    case 'STAR': {
      const star = node.relation_name ? `${sparkName(node.relation_name)}.*` : '*';
      return node.exclude_list ? `${star} EXCEPT (${node.exclude_list.map(sparkName).join(', ')})` : star;
    }
    case 'CAST':
      return castOf(node, scope);
    case 'COMPARISON':
      return `(${sql(node.left)} ${COMPARISONS[node.type]} ${sql(node.right)})`;
    case 'BETWEEN':
      return `(${sql(node.input)} BETWEEN ${sql(node.lower)} AND ${sql(node.upper)})`;
    case 'CONJUNCTION':
      return balanced(node.children.map(sql), node.type === 'CONJUNCTION_AND' ? 'AND' : 'OR');
    case 'OPERATOR':
      return operator(node.type, node.children, scope);
    case 'CASE': {
      const cases = node.case_checks.map(
        (check) => `WHEN ${sql(check.when_expr)} THEN ${sql(check.then_expr)}`,
      );
      return `CASE ${cases.join(' ')} ELSE ${sql(node.else_expr)} END`;
    }
    case 'LAMBDA':
      return `${sql(node.lhs)} -> ${sql(node.expr)}`;
    case 'SUBQUERY':
      return `(${sql(node.child)} IN (${scope.subquery(node.subquery.node)}))`;
    default:
      return call(node, scope);
  }
}

/** A chain of thousands would overflow Spark's stack. */
function balanced(terms: readonly string[], keyword: string): string {
  if (terms.length === 1) return terms[0];
  const middle = terms.length >> 1;
  return `(${balanced(terms.slice(0, middle), keyword)} ${keyword} ${balanced(terms.slice(middle), keyword)})`;
}

function constant({ type, is_null: isNull, value = '' }: Value): Term {
  const text = String(value);
  if (isNull) return { sql: 'NULL' };
  if (type.id === 'VARCHAR') return textTerm(text);
  if (type.id === 'DECIMAL') return { sql: `${text}E-${type.type_info?.scale ?? 0}BD` };
  const suffix = { DOUBLE: 'D', BIGINT: 'L' }[type.id] ?? '';
  return { sql: text + suffix, type: type.id, text };
}

function castOf({ child, cast_type: type, try_cast: isTried }: NodeOf<'CAST'>, scope: Scope): Term | string {
  const value = termOf(child, scope);
  const members = type.type_info?.user_type_modifiers?.map((member) => sparkText(String(member.value ?? '')));
  if (!members) return cast(value, typeName(type), isTried === true || scope.isLenient);
  // An ENUM is only used to find a text's index.
  return `try_element_at(map_from_arrays(array(${members.join(', ')}), sequence(0, ${members.length - 1})), ${value.sql})`;
}

function operator(type: string, children: readonly ExpressionNode[], scope: Scope): Term | string {
  const first = termOf(children[0], {
    ...scope,
    isLenient: scope.isLenient === true || type === 'OPERATOR_TRY',
  });
  const rest = children.slice(1).map((child) => termOf(child, scope));
  switch (type) {
    case 'OPERATOR_TRY':
      return first;
    case 'OPERATOR_NOT':
      return `(NOT ${first.sql})`;
    case 'OPERATOR_IS_NULL':
      return `(${first.sql} IS NULL)`;
    case 'OPERATOR_IS_NOT_NULL':
      return `(${first.sql} IS NOT NULL)`;
    case 'OPERATOR_COALESCE':
      return `coalesce(${listOf([first, ...rest])})`;
    case 'COMPARE_IN':
    case 'COMPARE_NOT_IN':
      return `(${first.sql} ${type === 'COMPARE_IN' ? 'IN' : 'NOT IN'} (${listOf(rest)}))`;
    case 'ARRAY_EXTRACT':
      return `try_element_at(${first.sql}, CAST(${rest[0].sql} AS INT))`;
    case 'ARRAY_SLICE':
      // Either the whole list, or its first elements.
      return { sql: rest[1].text ? `slice(${first.sql}, 1, ${rest[1].sql})` : first.sql, type: '[]' };
    default:
      throw notOnSpark(type);
  }
}

function call(node: NodeOf<'FUNCTION' | 'WINDOW'>, scope: Scope): Term | string {
  const name = node.function_name;
  const args = (node.children ?? []).map((child) => termOf(child, scope));
  const scalar = FUNCTIONS[name];
  if (scalar) return scalar(args, scope.isLenient === true);
  const aggregate = AGGREGATES[name];
  if (!aggregate) throw notOnSpark(`what DuckDB calls ${name}`);
  if (node.class === 'WINDOW')
    return aggregate(
      args,
      (own, values) => `${own}(${values || (own === 'count' ? '*' : '')}) OVER (${windowOf(node, scope)})`,
    );
  const filter = node.filter ? ` FILTER (WHERE ${termOf(node.filter, scope).sql})` : '';
  return aggregate(args, (own, values) => `${own}(${node.distinct ? 'DISTINCT ' : ''}${values})${filter}`);
}

function windowOf({ partitions, orders, end }: NodeOf<'WINDOW'>, scope: Scope): string {
  return [
    partitions ? `PARTITION BY ${listOf(partitions.map((key) => termOf(key, scope)))}` : '',
    orders ? orderSql(orders, scope) : '',
    end === 'CURRENT_ROW_ROWS' ? 'ROWS UNBOUNDED PRECEDING' : '',
  ].join(' ');
}
