import { AssayError, type Column, findColumn, quote, quoteAll, type StepOf } from '#contract';
import { asText } from '../../columns/column-types.js';
import { double, identifier, literal } from '../../sql/quoting.js';
import { requireType } from '../choose-columns.js';
import { codesOf } from '../code-book.js';
import { caseSql } from '../convert-value.js';
import { failureSql, reportInvalid } from '../invalid-values.js';
import { indexOfSql, lookupSql } from '../lookup-sql.js';
import { type Relation, withColumns } from '../relation.js';
import { Spellings } from '../spellings.js';
import type { StepContext, StepKind } from '../step-context.js';

type Code = [code: string, label: string];

const WHOLE = '^0*(\\d+?)(?:\\.0+)?$';
const NUMBER_RANGE = /^(\d+(?:\.\d+)?) ?[-–] ?(\d+(?:\.\d+)?)$/;
const CODE_RANGE = /^([A-Z]\d+) ?[-–] ?([A-Z]\d+)$/;

/** The code as written wins, then the same value (1 is "01"), then the narrowest range that contains it. */
export const decode: StepKind<'decode'> = async (step, input, context) => {
  const column = requireType(
    findColumn(input.columns, step.column),
    ['STRING', 'INTEGER', 'FLOAT', 'DECIMAL', 'BOOLEAN'],
    'Explode or cast it first.',
  );
  const codes = readCodes(step, context);
  const text = asText(column, identifier(column.name));
  const labels = new Map(codes);
  // Of several codes with one value, the last is used.
  const byValue = await matchByValue(column, text, [...labels.keys()].reverse(), context);
  const label = `coalesce(${lookupSql(text, labels)}, ${lookupSql(byValue.sql, labels)}, ${rangeSql(text, codes)})`;
  await warnIfAmbiguous(column, byValue, labels, input, context);

  if (step.unknown !== 'FAIL')
    await reportInvalid(context, input, [`${text} IS NOT NULL AND ${label} IS NULL`]);
  const failure = failureSql(
    context,
    column,
    text,
    'which has no label. Add it, or set unknown to KEEP or NULL.',
  );
  const otherwise = { KEEP: text, NULL: 'NULL', FAIL: failure }[step.unknown];
  return withColumns(input, [
    {
      name: step.as ?? column.name,
      type: 'STRING',
      sql: `if(${text} IS NULL, NULL, coalesce(${label}, ${otherwise}))`,
    },
  ]);
};

/** For each row, the code with its value. Text has one only if it is a whole number. */
function matchByValue(
  column: Column,
  text: string,
  codes: readonly string[],
  { session }: StepContext,
): Promise<Spellings> | Spellings {
  if (column.type !== 'STRING') return Spellings.of(session, column, codes);
  const keys = codes.map((code) => new RegExp(WHOLE).exec(code)?.[1] ?? null);
  return new Spellings(`regexp_extract(${text}, ${literal(WHOLE)}, 1)`, codes, [keys]);
}

/** A number has lost its spelling, so 1.1 could have been written as either of the codes 1.1 and 1.10. */
async function warnIfAmbiguous(
  column: Column,
  byValue: Spellings,
  labels: ReadonlyMap<string, string>,
  input: Relation,
  context: StepContext,
): Promise<void> {
  const ambiguous = byValue.ambiguous.filter(
    (codes) => new Set(codes.map((code) => labels.get(code))).size > 1,
  );
  if (ambiguous.length === 0) return;
  const isInexact =
    column.type === 'STRING' ? `${lookupSql(identifier(column.name), labels)} IS NULL` : 'true';
  const firsts = ambiguous.map(([code]) => code);
  const [found] = await context.measure(input, [
    `min(if(${isInexact}, ${indexOfSql(byValue.sql, firsts)} + 1, NULL))`,
  ]);
  if (found === 0) return;
  context.warn({
    code: 'AMBIGUOUS_CODE',
    message: `Column ${quote(column.name)} has a value that could be any of the codes ${quoteAll(ambiguous[found - 1])}, so its label may be wrong. Read the column as STRING, or keep one of those codes.`,
  });
}

function readCodes({ map, codeBook = '', section, column }: StepOf<'decode'>, context: StepContext): Code[] {
  if (!map) {
    const book = context.codeBook(codeBook);
    return book ? codesOf(book, section ?? column, section !== undefined) : [];
  }
  const codes = new Map<string, string>();
  for (const { code, label } of map) {
    if (codes.has(String(code)))
      throw new AssayError('INVALID_PARAMETER', `the map has the code ${quote(String(code))} twice.`);
    codes.set(String(code), label);
  }
  return [...codes];
}

function rangeSql(text: string, codes: readonly Code[]): string {
  const ranges = codes.flatMap(([code, label]) => {
    const [, low, high] = NUMBER_RANGE.exec(code) ?? CODE_RANGE.exec(code) ?? [];
    if (low === undefined) return [];
    const isNumeric = NUMBER_RANGE.test(code);
    // A00-B99 contains B991 too, since ICD codes have more digits after their category.
    const contains = isNumeric
      ? `TRY_CAST(${text} AS DOUBLE) BETWEEN ${double(Number(low))} AND ${double(Number(high))}`
      : `${text} >= ${literal(low)} AND left(${text}, ${high.length}) <= ${literal(high)}`;
    const size = isNumeric ? Number(high) - Number(low) : parseInt(high, 36) - parseInt(low, 36);
    return [{ contains, label, size }];
  });
  const narrowestFirst = ranges.sort((a, b) => a.size - b.size);
  return ranges.length === 0
    ? 'NULL'
    : caseSql(
        narrowestFirst.map(({ contains, label }) => [contains, literal(label)]),
        'NULL',
      );
}
