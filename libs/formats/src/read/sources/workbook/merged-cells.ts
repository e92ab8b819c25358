import { quoteAll, type Warning } from '#contract';
import { isFilled, kindOf } from '../../grid/cells.js';
import type { GridRow } from '../../grid/grid-row.js';
import type { Layout } from '../../grid/layout.js';
import { cellName, type MergedRange } from './sheet.js';

interface OpenRange extends MergedRange {
  value: string;
  isNumber: boolean;
}

type Outcome = 'LABEL' | 'NUMBER_REPEATED' | 'NUMBER_KEPT_ONCE';

const KEY_NAME =
  /(?<!\p{L})(id|key|code|no|nr|num|number|year|quarter|month|week|day|zip|postcode|sku|rank|level|grade|group|class|jahr|année|año)[\s.]*$|#|年|년/iu;
const QUANTITY_NAME = /total|sum|amount|price|cost|budget|sales|revenue|count(?!r|y)|qty|quantity|value|fee/i;
const YEAR = /^(19|20)\d\d$/;

const MESSAGES: Record<Outcome, (where: string) => string> = {
  LABEL: (where) =>
    `Merged cells ${where} were filled: each cell that they cover has their value. To keep it in the first cell only, set fillMergedCells to false.`,
  NUMBER_REPEATED: (where) =>
    `Merged numbers ${where} are repeated in the cells that they cover, so a sum counts them more than once. To keep each in its first cell only, set fillMergedCells to false.`,
  NUMBER_KEPT_ONCE: (where) =>
    `Merged numbers ${where} were kept in their first cell only, so that a sum counts each once. To repeat them in every cell that they cover, set fillMergedCells to true.`,
};

/**
 * Gives a merged cell's value to the cells that it covers, in the rows of data. Unless `fillsAll` is set, a quantity
 * stays in its first cell, and a remark does not spread into columns of numbers.
 */
export class MergedCells {
  /** In reverse order, so that the next is last. */
  private readonly waiting: MergedRange[];
  private open: OpenRange[] = [];
  private readonly columns: { isUsed: boolean; isText: boolean; isKey: boolean }[];
  private readonly outcomes = new Map<Outcome, { first: MergedRange; columns: Set<number> }>();

  constructor(
    ranges: readonly MergedRange[],
    private readonly layout: Layout,
    sample: readonly GridRow[],
    private readonly fillsAll: boolean = false,
  ) {
    this.waiting = ranges.filter(({ line }) => line >= layout.dataLine).sort((a, b) => b.line - a.line);
    const data = this.waiting.length > 0 ? sample.filter(({ line }) => line >= layout.dataLine) : [];
    const first = layout.names.findIndex(isFilled);
    this.columns = layout.names.map((name, column) => {
      const values = data.map(({ fields }) => fields[column]).filter(isFilled);
      const words = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
      const looksLikeKey = column === first || values.every((value) => YEAR.test(value));
      return {
        // A table may be laid out with every field two cells wide.
        isUsed: isFilled(name) || values.length > 0,
        isText: values.filter((value) => kindOf(value) === 'TEXT').length >= values.length / 2,
        isKey: KEY_NAME.test(words) || (looksLikeKey && !QUANTITY_NAME.test(name)),
      };
    });
  }

  async *fill(batches: AsyncIterable<GridRow[]>): AsyncGenerator<GridRow[]> {
    for await (const rows of batches)
      yield this.waiting.length + this.open.length > 0 ? rows.map((row) => this.fillRow(row)) : rows;
  }

  warnings(): Warning[] {
    const outcomes = [...this.outcomes].sort(([a], [b]) => a.localeCompare(b));
    return outcomes.map(([outcome, { first, columns }]) => {
      const names = [...columns].map((column) => this.layout.names[column] || `column_${column + 1}`);
      return {
        code: 'MERGED_CELLS',
        message: MESSAGES[outcome](`in ${quoteAll(names)}, first at ${cellName(first)},`),
      };
    });
  }

  private fillRow(row: GridRow): GridRow {
    const { line } = row;
    this.open = this.open.filter(({ lastLine }) => lastLine >= line);
    while ((this.waiting.at(-1)?.line ?? Infinity) <= line) {
      const range = this.waiting.pop() as MergedRange;
      const value = range.line === line ? row.fields[range.column] : undefined;
      if (value?.trim()) this.open.push({ ...range, value, isNumber: kindOf(value) === 'NUMBER' });
    }
    // A row with nothing of its own is only the lower half of a tall row.
    if (this.open.length === 0 || !row.fields.some(isFilled)) return row;
    const fields = [...row.fields];
    const isAlone = row.fields.filter(isFilled).length === 1;
    for (const range of this.open) {
      // A heading or a footnote across the table.
      if (isAlone && range.line === line && !range.isNumber) continue;
      const last = Math.min(range.lastColumn, this.columns.length - 1);
      for (let column = range.line === line ? range.column + 1 : range.column; column <= last; column++)
        this.fillCell(fields, column, range);
    }
    return { ...row, fields };
  }

  private fillCell(fields: string[], column: number, range: OpenRange): void {
    const { isUsed, isText, isKey } = this.columns[column];
    const isBelow = column === range.column;
    if (isFilled(fields[column])) {
      // Some programs keep a hidden copy under the merged cell.
      if (range.isNumber && fields[column] === range.value) fields[column] = '';
      else return;
    }
    if (!isUsed) return;
    const fills =
      this.fillsAll ||
      (range.isNumber ? isBelow && isKey : isBelow || isText || kindOf(range.value) !== 'TEXT');
    if (range.isNumber) this.record(fills ? 'NUMBER_REPEATED' : 'NUMBER_KEPT_ONCE', range);
    else if (fills && !this.fillsAll) this.record('LABEL', range);
    if (!fills) return;
    while (fields.length < column) fields.push('');
    fields[column] = range.value;
  }

  private record(outcome: Outcome, range: MergedRange): void {
    const found = this.outcomes.get(outcome) ?? { first: range, columns: new Set<number>() };
    this.outcomes.set(outcome, found);
    found.columns.add(range.column);
  }
}
