import { isNumeric, quote } from '#contract';
import {
  convertSql,
  double,
  FLOAT_DIGITS,
  identifier,
  isOneOf,
  literal,
  scalarTypeOf,
  storedType,
} from '#tables';
import type { InputColumn, InputFile } from './input-file.js';
import { type ColumnPlan, keyOf } from './plan-columns.js';

/** The error that a query raises when a value does not fit the type inferred from the sample. */
export const TYPE_MISMATCH = 'a value differs from the sample';

type Plans = ReadonlyMap<string, ColumnPlan>;

const planOf = (plans: Plans, column: InputColumn): ColumnPlan => plans.get(keyOf(column)) as ColumnPlan;

/** Whether the file can be written now: each column is fully scanned, or can be validated during the write. */
export function canConvert(file: InputFile, plans: Plans): boolean {
  return file.columns.every((column) => {
    const { interpretation, column: target } = planOf(plans, column);
    // Whether a DECIMAL holds a file's integers depends on the longest.
    return column.isScanned || (interpretation.confirms && target.type !== 'DECIMAL');
  });
}

export interface Conversion {
  values: string[];
  where: string;
}

/** The SELECT that yields the file's valid rows, with every column of the dataset cast to its type. */
export function conversionSql(file: InputFile, plans: Plans): Conversion {
  const own = new Map(file.columns.map((column) => [keyOf(column), column]));
  const values = [...plans]
    .filter(([, plan]) => !plan.isDropped)
    .map(([key, plan]) => `${valueSql(file, own.get(key), plan)} AS ${identifier(plan.column.name)}`);
  const conditions = [
    ...file.columns
      .filter((column) => !column.isScanned && planOf(plans, column).isDropped)
      .map(({ sql }) => `CASE WHEN ${sql} IS NULL THEN true ELSE error('${TYPE_MISMATCH}') END`),
    ...invalidRowChecks(file, plans).map(({ condition }) => `NOT (${condition})`),
  ];
  return { values, where: conditions.join(' AND ') || 'true' };
}

function valueSql(file: InputFile, column: InputColumn | undefined, plan: ColumnPlan): string {
  const { interpretation, nullWords, column: target } = plan;
  const cast = (value: string, from: InputColumn['type']): string => {
    if (!from) return `CAST(${value} AS ${storedType(target)})`;
    if (scalarTypeOf(target) !== 'DECIMAL')
      return scalarTypeOf(from) === 'DECIMAL'
        ? convertSql(from, value, storedType(target))
        : `CAST(${value} AS ${storedType(target)})`;
    // A DECIMAL keeps its own width; readers widen the parts to a common one.
    if (scalarTypeOf(from) === 'DECIMAL' && from.type === target.type) return value;
    return `CAST(${value} AS DECIMAL(19, 0)${target.type === 'LIST' ? '[]' : ''})`;
  };
  if (!column) return cast('NULL', undefined);
  const { sql: text, type, isScanned } = column;
  const withoutSentinels = (value: string): string =>
    withoutNullNumbers(value, plan, file.context.options.nullWords);
  if (type) return withoutSentinels(cast(text, type));
  if (target.type === 'STRING') {
    // A column that was empty in the sample is written as it is, and its type is then inferred from the part.
    const isVerbatim = nullWords.length === 0 || (plan.isEmpty && !isScanned);
    return isVerbatim ? text : `CASE WHEN ${isOneOf(text, nullWords)} THEN NULL ELSE ${text} END`;
  }

  const converted =
    interpretation.type === 'STRING'
      ? cast('NULL', undefined)
      : interpretation.type === target.type
        ? interpretation.convert(text)
        : cast(interpretation.convert(text), interpretation);
  if (isScanned && nullWords.length === 0) return withoutSentinels(converted);
  const isMissing = `${text} IS NULL OR ${isOneOf(text, nullWords)}`;
  if (isScanned) return withoutSentinels(`CASE WHEN ${isMissing} THEN NULL ELSE ${converted} END`);
  const isShort =
    interpretation.type === 'INTEGER' && target.type === 'FLOAT'
      ? ` AND strlen(${text}) <= ${FLOAT_DIGITS}`
      : '';
  const confirmed =
    interpretation.type === 'STRING' ? 'false' : `${interpretation.confirms?.(text)}${isShort}`;
  return withoutSentinels(
    `CASE WHEN ${confirmed} THEN ${converted} WHEN ${isMissing} THEN NULL ELSE error('${TYPE_MISMATCH}') END`,
  );
}

/** A null word such as -999 also means -999.0. */
function withoutNullNumbers(
  value: string,
  { column }: ColumnPlan,
  nullWords: readonly string[] = [],
): string {
  const sentinels = isNumeric(column.type)
    ? nullWords.filter((word) => /^-?\d{1,15}(\.\d+)?$/.test(word))
    : [];
  return sentinels.reduce((kept, word) => `nullif(${kept}, ${double(Number(word))})`, value);
}

/** For each column whose type the user chose, the condition under which a row does not convert to it. */
function invalidRowChecks(file: InputFile, plans: Plans): { condition: string; reason: string }[] {
  return file.columns.flatMap((column) => {
    const { isChosen, interpretation, nullWords } = planOf(plans, column);
    if (!isChosen || column.type || !interpretation.accepts) return [];
    const text = column.sql;
    const reason = `${literal(`Column ${quote(column.name)} is to be ${interpretation.type}, but has `)} || to_json(left(${text}, 80)) || '.'`;
    return [
      {
        condition: `${text} IS NOT NULL AND NOT ${isOneOf(text, nullWords)} AND NOT (${interpretation.accepts(text)})`,
        reason,
      },
    ];
  });
}

/** Rejects the rows that `conversionSql` filters out. */
export async function rejectInvalidRows(file: InputFile, plans: Plans): Promise<void> {
  const checks = invalidRowChecks(file, plans);
  if (checks.length === 0) return;
  const { source, context } = file;
  const cases = checks.map(({ condition, reason }) => `WHEN ${condition} THEN ${reason}`);
  const cells = source.columns.map(({ sql }) => `coalesce(CAST(${sql} AS VARCHAR), '')`);
  const text = `array_to_string([${cells.join(', ')}], ${literal(source.detected.delimiter ?? '\t')})`;
  const result = await context.session.connection.stream(`SELECT * FROM (
    SELECT CAST(${source.lineSql} AS DOUBLE), CASE ${cases.join(' ')} END AS reason, ${text} FROM ${source.relation})
    WHERE reason IS NOT NULL`);
  for await (const rows of result.yieldRows()) {
    for (const [line, reason, row] of rows as [number, string, string][])
      context.reject({ line, reason, text: row });
  }
}
