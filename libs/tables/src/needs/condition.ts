import { type Cell, type Column, type ColumnType, foldCase, isNumeric } from '#contract';
import { ALWAYS, type Comparison, type Condition, type Interval, intervalOf } from '#manifest';
import type { SyntaxNode } from '../untrusted/syntax-tree.js';

/** The fields of json_serialize_sql's expressions that a condition is read from. */
export interface ExpressionNode extends SyntaxNode {
  children?: ExpressionNode[];
  left?: ExpressionNode;
  right?: ExpressionNode;
  input?: ExpressionNode;
  lower?: ExpressionNode;
  upper?: ExpressionNode;
  child?: ExpressionNode;
  cast_type?: { id: string };
  value?: { type: { id: string; type_info?: { scale?: number } }; value?: unknown };
}

export interface ConditionScope {
  columns: readonly Column[];
  /** What the table is called, if a column may be qualified. */
  tableName?: string;
  parameter?: (name: string) => { value?: Cell; type?: ColumnType } | undefined;
}

const COMPARISONS = new Map<unknown, [asWritten: Comparison, mirrored: Comparison]>([
  ['COMPARE_LESSTHAN', ['<', '>']],
  ['COMPARE_LESSTHANOREQUALTO', ['<=', '>=']],
  ['COMPARE_EQUAL', ['=', '=']],
  ['COMPARE_GREATERTHANOREQUALTO', ['>=', '<=']],
  ['COMPARE_GREATERTHAN', ['>', '<']],
]);
const MAX_DEPTH = 20;

/** What a filter says of plain columns and constants. Anything else in it may be true of any row. */
export function conditionOf(node: ExpressionNode, scope: ConditionScope, depth: number = 0): Condition {
  const children = node.children ?? [];
  const compare = (
    left: ExpressionNode | undefined,
    comparison: Comparison,
    right?: ExpressionNode,
  ): Condition => {
    const column = columnOf(left, scope);
    const value = column && right && intervalFor(column, constantOf(right, scope));
    return column && value ? { column: column.name, comparison, value } : ALWAYS;
  };
  if (node.class === 'CONJUNCTION' && depth < MAX_DEPTH) {
    const parts = children.map((child) => conditionOf(child, scope, depth + 1));
    return node.type === 'CONJUNCTION_AND' ? { all: parts } : { any: parts };
  }
  const comparisons = node.class === 'COMPARISON' ? COMPARISONS.get(node.type) : undefined;
  if (comparisons)
    return {
      all: [compare(node.left, comparisons[0], node.right), compare(node.right, comparisons[1], node.left)],
    };
  if (node.type === 'COMPARE_BETWEEN')
    return { all: [compare(node.input, '>=', node.lower), compare(node.input, '<=', node.upper)] };
  if (node.type === 'COMPARE_IN')
    return { any: children.slice(1).map((item) => compare(children[0], '=', item)) };
  const isMissing = node.type === 'OPERATOR_IS_NULL';
  const column = isMissing || node.type === 'OPERATOR_IS_NOT_NULL' ? columnOf(children[0], scope) : undefined;
  return column ? { column: column.name, isMissing } : ALWAYS;
}

function columnOf(node: SyntaxNode | undefined, { columns, tableName }: ConditionScope): Column | undefined {
  const [name, qualifier, ...others] = (node?.column_names ?? []).map(foldCase).reverse() as (
    string | undefined
  )[];
  if (others.length > 0 || (qualifier !== undefined && qualifier !== foldCase(tableName ?? '')))
    return undefined;
  return columns.find((column) => foldCase(column.name) === name);
}

type Constant = { number: number; isExact: boolean } | { text: string; type: string };

function constantOf(node: ExpressionNode, scope: ConditionScope): Constant | undefined {
  if (node.class === 'PARAMETER') {
    const { value, type } = scope.parameter?.(node.identifier ?? '') ?? {};
    if (typeof value === 'string') return { text: value, type: type ?? 'STRING' };
    if (typeof value !== 'number' || (type && !isNumeric(type))) return undefined;
    return { number: value, isExact: Number.isSafeInteger(value) && type !== 'FLOAT' };
  }
  const literal = (node.class === 'CAST' ? node.child : node)?.value;
  if (typeof literal?.value === 'string' && literal.type.id === 'VARCHAR')
    return { text: literal.value, type: node.cast_type?.id ?? 'STRING' };
  if (node.class !== 'CONSTANT' || typeof literal?.value !== 'number') return undefined;
  const { value, type } = literal;
  if (type.id === 'INTEGER' || type.id === 'BIGINT')
    return { number: value, isExact: Number.isSafeInteger(value) };
  if (type.id === 'DECIMAL') return { number: value / 10 ** (type.type_info?.scale ?? 0), isExact: false };
  // The parser gives 0 for a double that is too large.
  return type.id === 'DOUBLE' && value !== 0 ? { number: value, isExact: false } : undefined;
}

const ISO_INSTANT = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d)?))?$/;

function intervalFor({ type }: Column, constant: Constant | undefined): Interval | undefined {
  if (!constant) return undefined;
  if ('number' in constant)
    return isNumeric(type)
      ? intervalOf('number', constant.number, constant.number, constant.isExact)
      : undefined;
  const { text } = constant;
  if (type === 'STRING')
    return constant.type === 'STRING' ? { kind: 'text', min: text, max: text } : undefined;
  const [, day, time] = (ISO_INSTANT.exec(text) ?? []) as (string | undefined)[];
  // A cast to DATE would drop the time.
  const readAs = constant.type === 'STRING' ? type : constant.type;
  const isExact = readAs === 'TIMESTAMP' || (readAs === 'DATE' && time === undefined);
  if (!day || !isExact || (type !== 'DATE' && type !== 'TIMESTAMP')) return undefined;
  const instant = 1000 * Date.parse(`${day}T${time ?? '00:00'}Z`);
  return Number.isNaN(instant)
    ? undefined
    : intervalOf('instant', instant, instant, Number.isSafeInteger(instant));
}

/** The same condition on other names. What it says of a column that has none may be true of any row. */
export function renamed(condition: Condition, names: ReadonlyMap<string, string>): Condition {
  if ('all' in condition) return { all: condition.all.map((part) => renamed(part, names)) };
  if ('any' in condition) return { any: condition.any.map((part) => renamed(part, names)) };
  const column = names.get(condition.column);
  return column === undefined ? ALWAYS : { ...condition, column };
}
