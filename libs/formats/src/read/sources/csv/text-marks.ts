import { quote, type ReadOptions } from '#contract';
import { literal } from '#tables';
import { ESCAPED_FORMULA, isFormula, isSignedNumber } from '../../../common/formulas.js';
import type { FileContext, SourceColumn } from '../../common/source.js';
import type { GridRow } from '../../grid/grid-row.js';
import type { Layout } from '../../grid/layout.js';

const TEXT_FORMULA = '^="(.*)"$';
const [IS_ESCAPED, IS_TEXT_FORMULA] = [ESCAPED_FORMULA, TEXT_FORMULA].map((pattern) => new RegExp(pattern));
const IS_QUOTATION = /^'+[^']+'/;
const NEEDS_QUOTES = /[",;|#\s]/;

export const hasTextMark = (cell: string): boolean => IS_ESCAPED.test(cell) || IS_TEXT_FORMULA.test(cell);

/** As `hasTextMark`. The prefixes keep the pattern off nearly all values. */
export const hasTextMarkSql = (text: string): string =>
  `CASE WHEN prefix(${text}, '''') OR prefix(${text}, '="') THEN regexp_matches(${text}, ${literal(`${ESCAPED_FORMULA}|${TEXT_FORMULA}`)}) END`;

/**
 * The columns that an export has declared to be text, by quoting their name and their values where nothing called for
 * it. Other writers quote all names, or only those that need it.
 */
export function verbatimColumns(sample: readonly GridRow[], { header, dataLine }: Layout): Set<number> {
  const quoted = header?.quotedFields ?? [];
  const hasBareName = header?.fields.some((name, column) => name !== '' && !quoted.includes(column));
  if (!header || !hasBareName) return new Set();
  return new Set(
    quoted.filter((column) => {
      const isQuoted = (row: GridRow): boolean => row.quotedFields?.includes(column) === true;
      const rows = sample.filter((row) => row.line >= dataLine && (isQuoted(row) || row.fields[column]));
      const isNeedless = ({ fields }: GridRow): boolean => !NEEDS_QUOTES.test(fields[column]);
      // An export that quotes every value has said nothing about this column.
      const hasBareValue = sample.some(
        (row) =>
          row.line >= dataLine &&
          row.fields.some((cell, at) => cell !== '' && !row.quotedFields?.includes(at)),
      );
      return (
        rows.length > 0 &&
        isQuoted(rows[0]) &&
        (isNeedless(header) || (hasBareValue && rows.every(isQuoted) && rows.some(isNeedless)))
      );
    }),
  );
}

interface Marks {
  /** A value with an apostrophe before a formula's first character, as in `'+44`. */
  escaped?: string;
  /** Whether one of those is not a plain number. */
  escapesText?: boolean;
  /** Whether one of those is not the start of a quotation, as `'-ish' is a suffix` is. */
  hasOpenApostrophe?: boolean;
  /** A value that starts like a formula and has no apostrophe. It shows that the writer escapes nothing. */
  bare?: string;
  /** A value such as `="007"`. */
  textFormula?: string;
}

/** Finds the marks by which writers tell spreadsheets that a value is text, and takes them off. */
export class TextMarks {
  readonly verbatim: ReadonlySet<number>;
  private readonly marks: (Marks | undefined)[] = [];

  constructor(
    sample: readonly GridRow[],
    layout: Layout,
    private readonly options: ReadOptions,
  ) {
    this.verbatim = verbatimColumns(sample, layout);
  }

  add({ fields }: GridRow): void {
    for (let column = 0; column < fields.length; column++) {
      const cell = fields[column];
      if (cell[0] === "'" && IS_ESCAPED.test(cell)) {
        const marks = (this.marks[column] ??= {});
        marks.escaped ??= cell;
        marks.escapesText ||= !isSignedNumber(cell.slice(1));
        marks.hasOpenApostrophe ||= !IS_QUOTATION.test(cell);
      } else if (cell[0] === '=' && IS_TEXT_FORMULA.test(cell))
        (this.marks[column] ??= {}).textFormula ??= cell;
      else if (!this.marks[column]?.bare && isFormula(cell)) (this.marks[column] ??= {}).bare = cell;
    }
  }

  apply(columns: readonly SourceColumn[], context: FileContext): SourceColumn[] {
    const { unescapeFormulas } = this.options;
    return columns.map(({ sql, ...column }, index): SourceColumn => {
      const { escaped, escapesText, hasOpenApostrophe, bare, textFormula } = this.marks[index] ?? {};
      const name = unescapeFormulas === false ? column.name : unescapedName(column.name);
      const unescapes =
        escaped !== undefined &&
        (unescapeFormulas ?? (!bare && (hasOpenApostrophe || this.verbatim.has(index))));
      const unwraps = textFormula !== undefined && unescapeFormulas !== false;
      if (escaped && bare && hasOpenApostrophe && unescapeFormulas === undefined) {
        const message = `In column ${quote(name)}, the apostrophe in ${quote(escaped)} was kept, since ${quote(bare)} has none. If it only guards against formulas, set unescapeFormulas to true.`;
        context.warn({ code: 'FORMULA_GUARD_KEPT', message });
      }
      const when = (pattern: string, value: string): string =>
        `WHEN regexp_matches(${sql}, ${literal(pattern)}) THEN ${value}`;
      const cases = [
        ...(unescapes ? [when(ESCAPED_FORMULA, `${sql}[2:]`)] : []),
        ...(unwraps ? [when(TEXT_FORMULA, `nullif(replace(${sql}[3:-2], '""', '"'), '')`)] : []),
      ];
      const removed = [...(unescapes ? [escaped] : []), ...(unwraps ? [textFormula] : [])];
      const isText = unwraps || (unescapes && escapesText);
      return {
        name,
        sql: cases.length > 0 ? `CASE ${cases.join(' ')} ELSE ${sql} END` : sql,
        holds: this.verbatim.has(index) ? { type: 'STRING' } : isText ? 'STRINGS' : 'TEXT',
        notes: removed.map(
          (text) => `Guards against spreadsheet formulas, as in ${quote(text)}, were removed.`,
        ),
      };
    });
  }
}

const unescapedName = (name: string): string =>
  IS_ESCAPED.test(name) && !IS_QUOTATION.test(name) ? name.slice(1) : name.replace(IS_TEXT_FORMULA, '$1');
