import { type Field, fieldsOf, flatten, literal, type Session } from '#tables';

/** An element of the file's own schema. It keeps the names and types that DuckDB changes. */
export interface SchemaNode {
  /** Its position in the footer's list. */
  id: number;
  name: string;
  scale: number;
  /** Set for the types that DuckDB does not read exactly. */
  lossyType: 'WIDE_DECIMAL' | 'INT96' | 'ZONED_NANOSECONDS' | null;
  children: SchemaNode[];
}

export interface ParquetField extends Field {
  node: SchemaNode;
}

export async function readSchema(session: Session, path: string): Promise<SchemaNode> {
  const elements = await session.rows<[string, number, number, SchemaNode['lossyType']]>(`
    SELECT name, CAST(coalesce(num_children, 0) AS INTEGER), CAST(coalesce(scale, 0) AS INTEGER), CASE
      WHEN precision > 38 AND duckdb_type = 'DOUBLE' AND type <> 'DOUBLE' THEN 'WIDE_DECIMAL'
      WHEN type = 'INT96' THEN 'INT96'
      WHEN logical_type LIKE 'TimestampType(isAdjustedToUTC=1%NanoSeconds%' THEN 'ZONED_NANOSECONDS' END
    FROM parquet_schema(${literal(path)})`);
  let next = 0;
  const take = (): SchemaNode => {
    const id = next++;
    const [name, childCount, scale, lossyType] = elements[id];
    return { id, name, scale, lossyType, children: Array.from({ length: childCount }, take) };
  };
  return take();
}

export const leavesOf = (node: SchemaNode): SchemaNode[] =>
  node.children.length === 0 ? [node] : node.children.flatMap(leavesOf);

/** Columns are renamed by position, so that none hides `file_row_number`. */
export function relationOf(path: string, root: SchemaNode): string {
  const names = root.children.map((_, index) => `c${index}`);
  return `read_parquet(${literal(path)}, hive_partitioning = false) AS parquet(${names.join(', ')})`;
}

export async function flatFields(
  session: Session,
  relation: string,
  root: SchemaNode,
): Promise<ParquetField[]> {
  const withNode = (field: Field, node: SchemaNode): ParquetField => ({ ...field, name: node.name, node });
  return (await fieldsOf(session, relation)).flatMap((field, index) =>
    flatten(withNode({ ...field, sql: field.name }, root.children[index]), (member, parent, at) =>
      withNode(member, parent.node.children[at]),
    ),
  );
}
