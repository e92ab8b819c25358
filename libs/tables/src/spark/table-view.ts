import { basename, dirname } from 'node:path/posix';
import type { Column } from '#contract';
import type { Field, Relation, SparkSession, SparkType } from '#spark';
import { isDecimal, storedType, typeWithoutRows } from '../columns/column-types.js';
import { INTEGER_DIGITS, scalarTypeOf, widestDecimal } from '../common-type/widen.js';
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
  const groups = await groupBySchema(spark, parts);
  const types = columns.map((column) =>
    typeToRead(
      column,
      groups.flatMap(({ fields }) => fieldOf(column, fields) ?? []),
    ),
  );
  for (const [index, { fields, members }] of groups.entries()) {
    const view = `${name}_${index}`;
    const metadata = metadataColumnName(fields);
    const values = [
      ...columns.map((column, at) => `${conform(column, fields, types[at])} AS ${sparkName(column.name)}`),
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

const fieldOf = (column: Column, fields: readonly Field[]): Field | undefined =>
  fields.find(({ name }) => name.toLowerCase() === column.name.toLowerCase());

/** Spark's own choice of a DECIMAL for all the parts would round some values. */
function typeToRead(column: Column, stored: readonly Field[]): string {
  if (!isDecimal(column)) return storedType(column);
  const digits = stored.flatMap(({ type }) => {
    const { name, precision = 0, scale = 0 } = type.element ?? type;
    return name === 'long' ? INTEGER_DIGITS : name === 'decimal' ? { whole: precision - scale, scale } : [];
  });
  return widestDecimal(digits) + (column.type === 'LIST' ? '[]' : '');
}

/** A part may lack a column, or have it in an older type. */
function conform(column: Column, fields: readonly Field[], type: string): string {
  const field = fieldOf(column, fields);
  if (!field) return cast({ sql: 'NULL' }, type).sql;
  const own = valueTypeOf(field.type) ?? column;
  // These have several forms in a file, so they are always cast.
  const isCast = ['DECIMAL', 'TIMESTAMP'].includes(scalarTypeOf(own));
  return cast({ sql: sparkName(field.name), type: isCast ? undefined : storedType(own) }, type).sql;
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
