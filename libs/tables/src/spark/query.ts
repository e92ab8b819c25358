import { AssayError, type Column } from '#contract';
import type { Relation, SparkSession, SparkType } from '#spark';
import { cleanNames } from '../columns/column-names.js';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import type { QueryRequest } from '../query/index.js';
import type { StoredResult } from '../query/store-result.js';
import { checkAliases } from '../query/table-views.js';
import { POSITION } from '../storage/local-table.js';
import { type Change, warningsOf } from '../type-mapping/changes.js';
import { MAX_NAME_PARTS } from '../type-mapping/fields.js';
import { asStored, valueTypeOf, withoutSinglePrecision } from './column-types.js';
import { sparkName } from './dialect/terms.js';
import { argumentsOf } from './parameters.js';
import type { SparkEngine } from './spark-engine.js';
import { createView, sqlRelation, withoutRows } from './table-view.js';

interface Output {
  column: Column;
  sql: string;
  change?: Change;
}

// Strings and comments are matched only so that they are skipped.
const TOKEN = /[rR]'[^']*'|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|(--.*|\/\*(?!\+)[^]*?\*\/)|(;)/g;
const QUERY_START = /^[\s(]*(?:select|with|from|values|table)\b/i;

export async function checkSparkQuery(
  session: Session,
  request: QueryRequest,
  open: () => Promise<SparkSession>,
): Promise<void> {
  checkAliases(request.tables);
  const enclosed = await enclose(session, request);
  const spark = await open();
  for (const { alias, table } of request.tables)
    await nameTable(spark, alias, `(${withoutRows(table.columns)})`);
  await describe(spark, enclosed);
}

export async function runSparkQuery(
  engine: SparkEngine,
  request: QueryRequest,
  onProgress: Progress,
): Promise<StoredResult> {
  const { spark, session } = engine;
  const attached = [];
  for (const { alias, table } of request.tables) attached.push({ alias, ...(await engine.attach(table)) });
  for (const { alias, view = '' } of attached) await nameTable(spark, alias, view);
  const enclosed = await enclose(session, request);
  const fields = await describe(spark, enclosed);
  const aliases = fields.map((_field, at) => `c${at}`);
  const outputs = fields.flatMap(({ name, type }, at) => flatten(name, aliases[at], type));
  const { names, warnings } = cleanNames(outputs.map(({ column }) => column.name));
  const columns = outputs.map(({ column }, at) => ({ ...column, name: names[at] }));
  const values = outputs.map(({ sql, column }, at) => `${asStored(sql, column)} AS ${sparkName(names[at])}`);
  const table = await engine.store(
    enclosed(values.join(', '), `result(${aliases.join(', ')})`),
    columns,
    onProgress,
  );
  const changes = warningsOf(outputs.map(({ change }, at) => ({ name: names[at], change })));
  return { table, warnings: [...warnings, ...changes] };
}

const nameTable = (spark: SparkSession, alias: string, from: string): Promise<void> =>
  createView(spark, sparkName(alias), sqlRelation(`SELECT * EXCEPT (${sparkName(POSITION)}) FROM ${from}`));

type Enclosed = (values: string, alias: string) => Relation;

/** As a subquery, the user's text can only be a query, and never a command. */
async function enclose(session: Session, { sql, parameters }: QueryRequest): Promise<Enclosed> {
  const bare = sql.replace(TOKEN, (token, comment?: string, end?: string) =>
    (end ?? (comment ? '' : 'x')).padEnd(token.length),
  );
  if (!QUERY_START.test(bare) || /;\s*[^\s;]/.test(bare))
    throw new AssayError(
      'SQL_NOT_ALLOWED',
      'A query is exactly one SELECT. It cannot change data or settings, or run other statements.',
    );
  const code = sql.slice(0, bare.includes(';') ? bare.indexOf(';') : undefined);
  const bound = await argumentsOf(session, parameters);
  return (values, alias) => ({ sql: { query: `SELECT ${values} FROM (\n${code}\n) ${alias}`, ...bound } });
}

function describe(spark: SparkSession, enclosed: Enclosed): ReturnType<SparkSession['describe']> {
  return spark.describe(enclosed('*', '')).catch((error: unknown) => {
    if (error instanceof AssayError)
      error.message = error.message.replace(
        /line (\d+)(?=,? pos \d+\)?$)/,
        (_text, line: string) => `line ${Math.max(1, Number(line) - 1)}`,
      );
    throw error;
  });
}

/** As on DuckDB: a struct's members become columns, and what else is nested becomes JSON. */
function flatten(name: string, sql: string, type: SparkType, nameParts: number = 1): Output[] {
  if (type.members?.length && nameParts < MAX_NAME_PARTS) {
    return type.members.flatMap((member) =>
      flatten(`${name}.${member.name}`, `${sql}.${sparkName(member.name)}`, member.type, nameParts + 1),
    );
  }
  const valueType = valueTypeOf(type);
  if (!valueType) return [{ column: { name, type: 'STRING' }, sql: `to_json(${sql})`, change: 'NESTED' }];
  if ((type.element ?? type).name !== 'binary')
    return [{ column: { name, ...valueType }, sql: withoutSinglePrecision(sql, type) }];
  const hex = type.element ? `transform(${sql}, item -> lower(hex(item)))` : `lower(hex(${sql}))`;
  return [{ column: { name, ...valueType }, sql: hex, change: 'HEX' }];
}
