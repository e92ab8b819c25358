import { basename, dirname } from 'node:path/posix';
import type { Column } from '#contract';
import type { Field, Relation, SparkSession, SparkType } from '#spark';
import { isDecimal, storedType, typeWithoutRows } from '../columns/column-types.js';
import { type LocalPart, type LocalTable, POSITION } from '../storage/local-table.js';
import { valueTypeOf } from './column-types.js';
import { cast, sparkType } from './dialect/casts.js';
import { sparkName, sparkText } from './dialect/terms.js';

const CONCURRENT_FOOTER_READS = 8;
const [FILE, START] = ['\x01file', '\x01start'].map(sparkName);

export const sqlRelation = (query: string): Relation => ({ sql: { query } });

/** Without the fields, Spark runs a job to find them. */
export function readFiles(paths: string[], fields: readonly Field[] = []): Relation {
  const schema = fields.map(({ name, type }) => `${sparkName(name)} ${typeSql(type)}`).join(', ');
  return { read: { files: { format: 'parquet', paths, ...(schema && { schema }) } } };
}

function typeSql({ name, element, precision, scale }: SparkType): string {
  if (element) return `array<${typeSql(element)}>`;
  return name === 'decimal' ? `decimal(${precision}, ${scale})` : name;
}

export const project = (input: Relation, texts: readonly string[]): Relation => ({
  project: { input, expressions: texts.map((text) => ({ sql: { text } })) },
});

export const createView = (spark: SparkSession, name: string, input: Relation): Promise<void> =>
  spark.runCommand({ createView: { input, name, replace: true } });

/**
 * The name of Spark's hidden column of file names and row numbers. It gains underscores if a user's column has that
 * name.
 */
function metadataColumnName(columns: readonly { name: string }[]): string {
  let name = '_metadata';
  while (columns.some((column) => column.name.toLowerCase() === name)) name = `_${name}`;
  return name;
}

export function withoutRows(columns: readonly Column[]): string {
  const values = columns.map(
    (column) => `CAST(NULL AS ${sparkType(typeWithoutRows(column))}) AS ${sparkName(column.name)}`,
  );
  return `SELECT ${values.join(', ')}, 0L AS ${sparkName(POSITION)} WHERE false`;
}

/** Creates a view of a table's parts with each row's position, since Spark reads rows in no particular order. */
export async function createTableView(
  spark: SparkSession,
  name: string,
  { columns, parts }: LocalTable,
): Promise<void> {
  let rowCount = 0;
  const starts = new Map(parts.map((part) => [part, (rowCount += part.rowCount) - part.rowCount + 1]));
  const selects = [];
  for (const [index, { fields, members }] of (await groupBySchema(spark, parts)).entries()) {
    const view = `${name}_${index}`;
    const metadata = metadataColumnName(fields);
    const values = [
      ...columns.map((column) => `${conform(column, fields)} AS ${sparkName(column.name)}`),
      `${metadata}.file_name AS ${FILE}`,
      `${metadata}.row_index AS ${sparkName(POSITION)}`,
    ];
    await createView(
      spark,
      view,
      project(
        readFiles(
          members.map(({ path }) => path),
          fields,
        ),
        values,
      ),
    );
    const files = members.map((part) => `(${sparkText(basename(part.path))}, ${starts.get(part)}L)`);
    const [start, join] =
      members.length === 1
        ? [`${starts.get(members[0])}L`, '']
        : [START, `JOIN (VALUES ${files.join(', ')}) files(${FILE}, ${START}) USING (${FILE})`];
    const names = columns.map((column) => sparkName(column.name));
    selects.push(
      `SELECT ${names.join(', ')}, ${start} + ${sparkName(POSITION)} AS ${sparkName(POSITION)} FROM ${view} ${join}`,
    );
  }
  await createView(spark, name, sqlRelation(selects.join(' UNION ALL ') || withoutRows(columns)));
}

/** A part may lack a column, or have it in an older type. The union widens decimals. */
function conform(column: Column, fields: readonly Field[]): string {
  const field = fields.find(({ name }) => name.toLowerCase() === column.name.toLowerCase());
  if (!field) return cast({ sql: 'NULL' }, storedType(column)).sql;
  const sql = sparkName(field.name);
  if (isDecimal(column)) return sql;
  const own = storedType(valueTypeOf(field.type) ?? column);
  return cast({ sql, type: own.startsWith('TIMESTAMP') ? undefined : own }, storedType(column)).sql;
}

/**
 * Spark cannot read files with different schemas together. Files that it wrote to one folder share a schema, so only
 * one of them is inspected.
 */
async function groupBySchema(
  spark: SparkSession,
  parts: readonly LocalPart[],
): Promise<{ fields: Field[]; members: LocalPart[] }[]> {
  const sourceOf = ({ path }: LocalPart): string =>
    basename(path).startsWith('part-') ? dirname(path) : path;
  const samples = [...new Map(parts.map((part) => [sourceOf(part), part]))];
  const schemas = new Map<string, Field[]>();
  for (let at = 0; at < samples.length; at += CONCURRENT_FOOTER_READS) {
    await Promise.all(
      samples
        .slice(at, at + CONCURRENT_FOOTER_READS)
        .map(async ([source, { path }]) => schemas.set(source, await spark.describe(readFiles([path])))),
    );
  }
  const groups = new Map<string, { fields: Field[]; members: LocalPart[] }>();
  for (const part of parts) {
    const fields = schemas.get(sourceOf(part)) ?? [];
    const group = groups.get(JSON.stringify(fields)) ?? { fields, members: [] };
    group.members.push(part);
    groups.set(JSON.stringify(fields), group);
  }
  return [...groups.values()];
}
