import { basename, dirname } from 'node:path/posix';
import { type Column, foldCase } from '#contract';
import { fieldsIn, namesOf, withStarts } from '#manifest';
import type { Field, Relation, SparkSession, SparkType } from '#spark';
import { isDecimal, storedType, typeWithoutRows } from '../columns/column-types.js';
import { INTEGER_DIGITS, scalarTypeOf, widestDecimal } from '../common-type/widen.js';
import { type LocalFile, type LocalTable, pathsOf, POSITION } from '../storage/local-table.js';
import { valueTypeOf } from './column-types.js';
import { cast, sparkType } from './dialect/casts.js';
import { sparkName, sparkText } from './dialect/terms.js';

const CONCURRENT_FOOTER_READS = 8;
const [AT, ROW] = [POSITION, '\x01row'].map(sparkName);
const PLACE = ['\x01file', '\x01shift', '\x01from', '\x01to'].map(sparkName);
const [FILE] = PLACE;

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

/** Where a range's rows are in one of its files, and in the table. */
interface Placed {
  file: LocalFile;
  start: number;
  rowCount: number;
}

/** Files in the same place of ranges that have the same shape. Spark reads them together. */
interface Layer {
  schema: Field[];
  fields: Map<Column, Field>;
  members: Placed[];
}

/** Creates a view of a table with each row's position, since Spark reads rows in no particular order. */
export async function createTableView(spark: SparkSession, name: string, table: LocalTable): Promise<void> {
  const { columns } = table;
  const shapes = groupByShape(table, await readSchemas(spark, pathsOf(table)));
  const types = columns.map((column) =>
    typeToRead(
      column,
      shapes.flat().flatMap(({ fields }) => fields.get(column) ?? []),
    ),
  );
  const selects = [];
  for (const [index, layers] of shapes.entries()) {
    const sources = [];
    for (const [at, layer] of layers.entries())
      sources.push(await layerSql(spark, `${name}_${index}_${at}`, layer));
    const values = columns.map((column, at) => {
      const field = layers.flatMap(({ fields }) => fields.get(column) ?? []).at(0);
      return `${conform(column, field, types[at])} AS ${sparkName(column.name)}`;
    });
    const joined = sources.reduce((left, right) => `${left} JOIN ${right} USING (${AT})`);
    selects.push(`SELECT ${values.join(', ')}, ${AT} FROM ${joined}`);
  }
  await createView(spark, name, sqlRelation(selects.join(' UNION ALL ') || withoutRows(columns)));
}

/** A subquery of the layer's columns and the rows' positions. */
async function layerSql(
  spark: SparkSession,
  view: string,
  { schema, fields, members }: Layer,
): Promise<string> {
  const metadata = metadataColumnName(schema);
  const names = [...fields.keys()].map((column) => sparkName(column.name));
  const values = [
    ...[...fields.values()].map((field, at) => `${sparkName(field.name)} AS ${names[at]}`),
    `${metadata}.file_name AS ${FILE}`,
    `${metadata}.row_index AS ${ROW}`,
  ];
  await createView(
    spark,
    view,
    project(
      readFiles(
        members.map(({ file }) => file.path),
        schema,
      ),
      values,
    ),
  );
  const places = members.map(({ file: { path, offset = 0 }, start, rowCount }) => [
    sparkText(basename(path)),
    ...[start + 1 - offset, offset, offset + rowCount].map((number) => `${number}L`),
  ]);
  const [[, shift, from, to], join] =
    members.length === 1
      ? [places[0], '']
      : [
          PLACE,
          `JOIN (VALUES ${places.map((place) => `(${place.join(', ')})`).join(', ')}) files(${PLACE.join(', ')}) USING (${FILE})`,
        ];
  const isSliced = members.some(({ file }) => file.offset !== undefined);
  const where = isSliced ? `WHERE ${ROW} >= ${from} AND ${ROW} < ${to}` : '';
  return `(SELECT ${[...names, `${shift} + ${ROW} AS ${AT}`].join(', ')} FROM ${view} ${join} ${where})`;
}

/** Spark cannot read files with different schemas together. */
function groupByShape({ columns, ranges }: LocalTable, schemaOf: (path: string) => Field[]): Layer[][] {
  const shapes = new Map<string, Layer[]>();
  for (const [{ files, rowCount }, start] of withStarts(ranges)) {
    const shape = JSON.stringify(files.map(({ path, fields }) => [schemaOf(path), fields]));
    const layers = shapes.get(shape) ?? files.map((file) => layerOf(file, columns, schemaOf(file.path)));
    files.forEach((file, at) => layers[at].members.push({ file, start, rowCount }));
    shapes.set(shape, layers);
  }
  return [...shapes.values()];
}

function layerOf(file: LocalFile, columns: readonly Column[], schema: Field[]): Layer {
  const wanted = new Map(fieldsIn(file, namesOf(columns)));
  const held = new Map(schema.map((field) => [foldCase(field.name), field]));
  const fields = new Map<Column, Field>();
  for (const column of columns) {
    const name = wanted.get(column.name);
    const field = name === undefined ? undefined : held.get(foldCase(name));
    if (field) fields.set(column, field);
  }
  return { schema, fields, members: [] };
}

/** Spark's own choice of a DECIMAL for all the ranges would round some values. */
function typeToRead(column: Column, stored: readonly Field[]): string {
  if (!isDecimal(column)) return storedType(column);
  const digits = stored.flatMap(({ type }) => {
    const { name, precision = 0, scale = 0 } = type.element ?? type;
    return name === 'long' ? INTEGER_DIGITS : name === 'decimal' ? { whole: precision - scale, scale } : [];
  });
  return widestDecimal(digits) + (column.type === 'LIST' ? '[]' : '');
}

/** A range may lack a column, or have it in an older type. */
function conform(column: Column, field: Field | undefined, type: string): string {
  if (!field) return cast({ sql: 'NULL' }, type).sql;
  const own = valueTypeOf(field.type) ?? column;
  // These have several forms in a file, so they are always cast.
  const isCast = ['DECIMAL', 'TIMESTAMP'].includes(scalarTypeOf(own));
  return cast({ sql: sparkName(column.name), type: isCast ? undefined : storedType(own) }, type).sql;
}

/** Files that Spark wrote to one folder share a schema, so only one of them is inspected. */
async function readSchemas(
  spark: SparkSession,
  paths: readonly string[],
): Promise<(path: string) => Field[]> {
  const sourceOf = (path: string): string => (basename(path).startsWith('part-') ? dirname(path) : path);
  const samples = [...new Map(paths.map((path) => [sourceOf(path), path]))];
  const schemas = new Map<string, Field[]>();
  for (let at = 0; at < samples.length; at += CONCURRENT_FOOTER_READS) {
    await Promise.all(
      samples
        .slice(at, at + CONCURRENT_FOOTER_READS)
        .map(async ([source, path]) => schemas.set(source, await spark.describe(readFiles([path])))),
    );
  }
  return (path) => schemas.get(sourceOf(path)) ?? [];
}
