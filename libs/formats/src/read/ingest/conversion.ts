import { isNumeric, quote } from '#contract';
import { double, identifier, isOneOf, literal, storedType } from '#tables';
import type { InputColumn, InputFile } from './input-file.js';
import { type ColumnPlan, keyOf } from './plan-columns.js';

/** What a query fails with when a value does not fit what the sample showed. */
export const SURPRISE = 'a value differs from the sample';

type Plans = ReadonlyMap<string, ColumnPlan>;

const planOf = (plans: Plans, column: InputColumn): ColumnPlan => plans.get(keyOf(column)) as ColumnPlan;

/** Whether the file can be written now: each column is either known, or can be checked on the way. */
export function canConvert(file: InputFile, plans: Plans): boolean {
  return file.columns.every((column) => column.isKnown || planOf(plans, column).interpretation.confirms);
}

export interface Conversion {
  values: string[];
  where: string;
}

/** The SELECT that gives the file's good rows, with every column of the dataset in its type. */
export function conversionSql(file: InputFile, plans: Plans): Conversion {
  const own = new Map(file.columns.map((column) => [keyOf(column), column]));
  const values = [...plans]
    .filter(([, plan]) => !plan.isDropped)
    .map(([key, plan]) => `${valueSql(file, own.get(key), plan)} AS ${identifier(plan.column.name)}`);
  const conditions = [
    ...file.columns
      .filter((column) => !column.isKnown && planOf(plans, column).isDropped)
      .map(({ sql }) => `CASE WHEN ${sql} IS NULL THEN true ELSE error('${SURPRISE}') END`),
    ...misfits(file, plans).map(({ condition }) => `NOT (${condition})`),
  ];
  return { values, where: conditions.join(' AND ') || 'true' };
}

function valueSql(file: InputFile, column: InputColumn | undefined, plan: ColumnPlan): string {
  const { interpretation, nullWords, column: target } = plan;
  // A DECIMAL keeps its own width; readers widen the parts to a common one.
  const cast = (value: string, from: InputColumn['type']): string =>
    (from?.elementType ?? from?.type) === 'DECIMAL' && (target.elementType ?? target.type) === 'DECIMAL'
      ? value
      : `CAST(${value} AS ${target.type === 'DECIMAL' && from ? 'DECIMAL(19, 0)' : storedType(target)})`;
  if (!column) return cast('NULL', undefined);
  const { sql: text, type, isKnown } = column;
  const withoutMarkers = (value: string): string =>
    withoutNullNumbers(value, plan, file.context.options.nullWords);
  if (type) return withoutMarkers(cast(text, type));
  if (target.type === 'STRING') return text;

  const converted =
    interpretation.type === 'STRING'
      ? cast('NULL', undefined)
      : interpretation.type === target.type
        ? interpretation.convert(text)
        : cast(interpretation.convert(text), interpretation);
  if (isKnown && nullWords.length === 0) return withoutMarkers(converted);
  const isMissing = `${text} IS NULL OR ${isOneOf(text, nullWords)}`;
  if (isKnown) return withoutMarkers(`CASE WHEN ${isMissing} THEN NULL ELSE ${converted} END`);
  const confirmed = interpretation.type === 'STRING' ? 'false' : interpretation.confirms?.(text);
  return withoutMarkers(
    `CASE WHEN ${confirmed} THEN ${converted} WHEN ${isMissing} THEN NULL ELSE error('${SURPRISE}') END`,
  );
}

/** A null word such as -999 also means -999.0. */
function withoutNullNumbers(
  value: string,
  { column }: ColumnPlan,
  nullWords: readonly string[] = [],
): string {
  const markers = isNumeric(column.type) ? nullWords.filter((word) => /^-?\d{1,15}(\.\d+)?$/.test(word)) : [];
  return markers.reduce((kept, word) => `nullif(${kept}, ${double(Number(word))})`, value);
}

/** For each column whose type the user chose, the condition for a row not to fit it. */
function misfits(file: InputFile, plans: Plans): { condition: string; reason: string }[] {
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

/** Sets aside the rows that `conversionSql` leaves out. */
export async function rejectMisfits(file: InputFile, plans: Plans): Promise<void> {
  const found = misfits(file, plans);
  if (found.length === 0) return;
  const { source, context } = file;
  const cases = found.map(({ condition, reason }) => `WHEN ${condition} THEN ${reason}`);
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
