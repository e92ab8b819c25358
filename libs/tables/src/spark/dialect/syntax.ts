import type { Session } from '../../engine/session.js';

// The parts of DuckDB's syntax tree that Assay's own SQL produces. Empty fields are absent.

export interface TypeNode {
  id: string;
  type_info?: { width?: number; scale?: number; child_type?: TypeNode; user_type_modifiers?: Value[] };
}

export interface Value {
  type: TypeNode;
  is_null: boolean;
  value?: string | number;
}

export interface OrderNode {
  type: string;
  expression: ExpressionNode;
}

export type ExpressionNode = { type: string; alias?: string } & (
  | { class: 'COLUMN_REF'; column_names: string[] }
  | { class: 'CONSTANT'; value: Value }
  | { class: 'STAR'; relation_name?: string; exclude_list?: string[]; columns?: boolean }
  | { class: 'CAST'; child: ExpressionNode; cast_type: TypeNode; try_cast?: boolean }
  | { class: 'COMPARISON'; left: ExpressionNode; right: ExpressionNode }
  | { class: 'BETWEEN'; input: ExpressionNode; lower: ExpressionNode; upper: ExpressionNode }
  | { class: 'CONJUNCTION' | 'OPERATOR'; children: ExpressionNode[] }
  | {
      class: 'CASE';
      case_checks: Record<'when_expr' | 'then_expr', ExpressionNode>[];
      else_expr: ExpressionNode;
    }
  | { class: 'LAMBDA'; lhs: ExpressionNode; expr: ExpressionNode }
  | { class: 'SUBQUERY'; child: ExpressionNode; subquery: { node: QueryNode } }
  | ({ class: 'FUNCTION'; filter?: ExpressionNode; distinct?: boolean } & CallNode)
  | ({ class: 'WINDOW'; partitions?: ExpressionNode[]; orders?: OrderNode[]; end: string } & CallNode)
);

export interface CallNode {
  function_name: string;
  children?: ExpressionNode[];
}

export type TableNode = { alias?: string; column_name_alias?: string[] } & (
  | { type: 'EMPTY' }
  | { type: 'BASE_TABLE'; table_name: string }
  | { type: 'SUBQUERY'; subquery: { node: QueryNode } }
  | { type: 'EXPRESSION_LIST'; values: ExpressionNode[][] }
  | {
      type: 'JOIN';
      left: TableNode;
      right: TableNode;
      join_type: string;
      condition?: ExpressionNode;
      using_columns?: string[];
    }
);

export interface SelectNode {
  type: 'SELECT_NODE';
  select_list: ExpressionNode[];
  from_table: TableNode;
  where_clause?: ExpressionNode;
  group_expressions?: ExpressionNode[];
  aggregate_handling: string;
  having?: ExpressionNode;
  qualify?: ExpressionNode;
}

export type QueryNode = {
  cte_map?: { map?: { key: string; value: { query: { node: QueryNode } } }[] };
  modifiers?: { type: string; orders?: OrderNode[]; limit?: ExpressionNode }[];
} & (SelectNode | { type: 'SET_OPERATION_NODE'; left: QueryNode; right: QueryNode; setop_all?: boolean });

// They would lose digits as JSON numbers.
const LONG_INTEGER = /("value":)(-?\d{16,})(?=[,}])/g;

export async function parseSelect(session: Session, select: string): Promise<QueryNode> {
  const result = await session.connection.runAndReadAll(
    'SELECT json_serialize_sql(CAST($1 AS VARCHAR), skip_null := true, skip_empty := true, skip_default := true)',
    [select],
  );
  const json = (result.value(0, 0) as string).replace(LONG_INTEGER, '$1"$2"');
  const { statements, error_message } = JSON.parse(json) as {
    statements?: { node: QueryNode }[];
    error_message?: string;
  };
  if (!statements) throw new Error(`Parser Error: ${error_message}`);
  return statements[0].node;
}
