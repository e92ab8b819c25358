import type { GridRow } from './grid-row.js';
import { type CellKind, isBlank, isFilled, isHorizontalRule, kindOf, mode } from './cells.js';
import { recursInColumn, isTypical, isPlaceholder } from './similarity.js';
import { roleOfTextRow } from './text-header.js';
import { areConsecutive, areMonotonic, areEvenlySpaced, areYears, countFromZero } from './numeric-labels.js';

const MAX_CELLS = 20_000;
const MIN_TYPED_FRACTION = 0.7;
const UNIT =
  /^(\(.*\)|\[.*\]|[%‰°$€£¥#-]|°\s?[cfk]|deg\w*|[kcmµμnd]?(m|g|l|s|w|wh|v|a|pa|hz|j|n|mol)[23²³]?(\/\w+[²³]?)?|hpa|m?bar|psi|pp[mb]|rpm|mph|min|h|hrs?|yrs?|sec|ft|in|lbs?|oz|(year|month|day|hour|minute|second|unit)s?|usd|eur|gbp|count|number|percent|anzahl|text|string|int(eger)?|float|date|[dmy]+([-/.][dmy]+)+|hh:mm(:ss)?)$/i;

/** What the data rows look like, learned from the later rows of a sample. Used to tell header rows from data. */
export class BodyProfile {
  /** The most common number of fields. */
  readonly width: number;
  /** The columns that hold numbers, dates or booleans, by position. */
  private readonly typed = new Map<number, CellKind>();
  private readonly rows: GridRow[];

  constructor(sample: readonly GridRow[], isSheet: boolean) {
    const filled = sample.filter((row) => !isBlank(row));
    const split = filled.filter((row) => row.fields.length > 1);
    const widths = (split.length > 0 ? split : filled).map((row) => row.fields.length);
    this.width = isSheet
      ? Math.max(...filled.map((row) => row.fields.findLastIndex(isFilled) + 1))
      : (mode(widths) ?? 0);
    const candidates =
      this.width > 1 ? filled.filter((row) => row.fields.findLastIndex(isFilled) > 0) : filled;
    this.rows = candidates.slice(1).slice(-Math.max(4, Math.ceil(MAX_CELLS / this.width)));
    for (let column = 0; column < this.width; column++) {
      const kinds = this.rows.map((row) => kindOf(row.fields[column])).filter((kind) => kind !== 'MISSING');
      // More header rows may come before the first value, and in a short table they are a large share of the rows.
      const fromFirstValue = kinds.slice(
        Math.max(
          0,
          kinds.findIndex((kind) => kind !== 'TEXT'),
        ),
      );
      const kind = kinds.at(-1) === 'TEXT' ? fromFirstValue[0] : kinds.at(-1);
      const isMostly =
        fromFirstValue.filter((other) => other === kind).length >= MIN_TYPED_FRACTION * fromFirstValue.length;
      if (kind && kind !== 'TEXT' && isMostly && kinds.length - fromFirstValue.length <= 6)
        this.typed.set(column, kind);
    }
  }

  /** The row's cells in typed columns that match the column's type. */
  values({ fields }: GridRow): string[] {
    return [...this.typed]
      .filter(([column, kind]) => kindOf(fields[column]) === kind)
      .map(([column]) => fields[column]);
  }

  /** The row's cells in typed columns that neither match the column's type nor are missing. */
  words({ fields }: GridRow): string[] {
    const isWord = (cell: string, kind: CellKind): boolean => ![kind, 'MISSING'].includes(kindOf(cell));
    return [...this.typed]
      .filter(([column, kind]) => isWord(fields[column], kind))
      .map(([column]) => fields[column]);
  }

  /** Whether the row has a name above every typed column. */
  isLabelled(row: GridRow): boolean {
    const words = this.words(row).length;
    if (words === this.typed.size) return words > 0;
    const values = this.values(row);
    if (values.length < 2 || words + values.length < this.typed.size || !this.hasNumericLabels(row))
      return false;
    // Below the first row, years count as labels only if no other row has years too.
    const others = this.rows.filter((other) => other !== row);
    return (
      others.some((other) => other.line > row.line) && !others.some((other) => areYears(this.values(other)))
    );
  }

  /** Whether the row's numbers are column names, like the years in `country,2019,2020` or pandas' 0, 1, 2. */
  hasNumericLabels(row: GridRow): boolean {
    const values = this.values(row);
    const isSeries = (cells: string[]): boolean =>
      areYears(cells) || (cells.length > 2 && countFromZero(cells));
    if (isSeries(values))
      return !this.below(row)
        .slice(0, 1)
        .some((next) => isSeries(this.values(next)));
    if (values.length === 0) return false;
    const isOverRowNames = !this.typed.has(0);
    if (isFilled(row.fields[0]))
      return (
        isOverRowNames &&
        areEvenlySpaced(values) &&
        !this.below(row).some((other) => areEvenlySpaced(this.values(other)))
      );
    // A cross table leaves its corner blank.
    return (
      values.length === this.width - 1 &&
      (countFromZero(values) || (isOverRowNames && values.length > 1 && areMonotonic(values))) &&
      this.below(row).every((other) => isFilled(other.fields[0]))
    );
  }

  /** Whether a first row is data, so that the table has no header. */
  isData(row: GridRow): boolean {
    if (this.isAllText) return this.resemblesRowsBelow(row) || roleOfTextRow(row, this.below(row)) === 'DATA';
    if (this.hasNumericLabels(row)) return false;
    const [values, words] = [this.values(row), this.words(row)];
    // Data may have a word among its values, and a header may start as `1,2,3,total` does.
    if (words.length > 0)
      return (
        this.typed.get(0) === kindOf(row.fields[0]) &&
        values.length >= words.length &&
        !areConsecutive(values)
      );
    // With no words, anything in a typed column is a value or a null word.
    if ([...this.typed.keys()].some((column) => isFilled(row.fields[column]))) return true;
    // Its values may be missing, but a blank first cell is how an index is named.
    return isFilled(row.fields[0]) && roleOfTextRow(row, this.below(row)) !== 'HEADER';
  }

  isUnclearHeader(row: GridRow): boolean {
    const below = this.below(row);
    const isOverIndex = this.typed.has(0) && ['0', '1'].includes(below[0]?.fields[0]);
    const hasNoLabel = this.words(row).length + this.values(row).length === 0;
    return hasNoLabel && !isOverIndex && roleOfTextRow(row, below) !== 'HEADER';
  }

  /** Whether a row has a dash for each column that has no unit, and a unit for each of the others. */
  isDashedUnits(row: GridRow): boolean {
    const isDash = (cell: string): boolean => /^\s*[-–—]{1,2}\s*$/.test(cell);
    if (this.width < 2 || !row.fields.some(isDash)) return false;
    const below = this.below(row);
    const isUnit = (cell: string, column: number): boolean =>
      this.typed.has(column)
        ? kindOf(cell) === 'TEXT' && !isPlaceholder(cell)
        : UNIT.test(cell.trim()) && cell.trim().length > 1 && !recursInColumn(row, column, below);
    return (
      row.fields.every((cell, column) => !isFilled(cell) || isDash(cell) || isUnit(cell, column)) &&
      !below.some((other) => other.fields.join() === row.fields.join())
    );
  }

  /** Whether a row is data although it has words in place of its values. */
  isDataWithPlaceholders(row: GridRow): boolean {
    if (!isFilled(row.fields[0]) || this.typed.has(0)) return false;
    const data = this.below(row).filter((other) => this.values(other).length > 0);
    const words = this.words(row);
    return (words.length > 0 && words.every(isPlaceholder)) || isTypical(row, 0, data);
  }

  get isAllText(): boolean {
    return this.typed.size === 0;
  }

  hasUnitNames(row: GridRow): boolean {
    return this.words(row).every((word) => UNIT.test(word.trim()));
  }

  /** Whether a row under the header gives units or descriptions, rather than data with a word in it. */
  isUnits(row: GridRow, header: GridRow, followsUnits: boolean): boolean {
    if (isHorizontalRule(row) || this.isDashedUnits(row)) return true;
    const words = this.words(row);
    if (words.length === 0 || this.values(row).length > 0) return false;
    if (this.hasUnitNames(row)) return true;
    const blanks = row.fields.filter((cell) => !isFilled(cell));
    const isShapedLikeHeader =
      blanks.length > 0 && row.fields.every((cell, at) => isFilled(cell) === isFilled(header.fields[at]));
    const hasNoOtherText = row.fields.every((cell, at) => this.typed.has(at) || !isFilled(cell));
    return (
      isShapedLikeHeader ||
      (followsUnits && hasNoOtherText) ||
      (new Set(words).size >= 2 && (hasNoOtherText || this.isLabelled(row)))
    );
  }

  private below(row: GridRow): GridRow[] {
    return this.rows.filter((other) => other.line > row.line);
  }

  /** Whether the row's cells resemble those below it. */
  private resemblesRowsBelow(row: GridRow): boolean {
    const others = this.below(row).filter((other) => other.fields.join() !== row.fields.join());
    const recurring = row.fields.filter((_cell, column) => recursInColumn(row, column, others)).length;
    const typical = row.fields.filter((_cell, column) => isTypical(row, column, others)).length;
    return (recurring >= 2 && recurring > row.fields.length / 2) || typical >= row.fields.length / 3;
  }
}
