import type { GridRow } from '../source.js';
import { type CellKind, isBlank, isFilled, kindOf, mode } from './cells.js';

const MOST_CELLS = 20_000;
const TYPED_SHARE = 0.7;
const UNIT =
  /^(\(.*\)|\[.*\]|[%‰°$€£¥#-]|°\s?[cfk]|deg\w*|[kcmµμnd]?(m|g|l|s|w|wh|v|a|pa|hz|j|n|mol)[23²³]?(\/\w+[²³]?)?|hpa|m?bar|psi|pp[mb]|rpm|mph|min|h|hrs?|yrs?|sec|ft|in|lbs?|oz|(year|month|day|hour|minute|second|unit)s?|usd|eur|gbp|count|number|percent|anzahl|text|string|int(eger)?|float|date|[dmy]+([-/.][dmy]+)+|hh:mm(:ss)?)$/i;

/** What the rows of data look like, learned from the later rows of a sample. It tells labels from data. */
export class Body {
  /** The usual number of fields. */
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
    this.rows = candidates.slice(1).slice(-Math.max(4, Math.ceil(MOST_CELLS / this.width)));
    for (let column = 0; column < this.width; column++) {
      const kinds = this.rows.map((row) => kindOf(row.fields[column])).filter((kind) => kind !== 'MISSING');
      // Further header rows may come before the first value, and in a short table they are many.
      const fromFirstValue = kinds.slice(
        Math.max(
          0,
          kinds.findIndex((kind) => kind !== 'TEXT'),
        ),
      );
      const kind = kinds.at(-1) === 'TEXT' ? fromFirstValue[0] : kinds.at(-1);
      const isMostly =
        fromFirstValue.filter((other) => other === kind).length >= TYPED_SHARE * fromFirstValue.length;
      if (kind && kind !== 'TEXT' && isMostly && kinds.length - fromFirstValue.length <= 6)
        this.typed.set(column, kind);
    }
  }

  /** The row's cells in typed columns that are values of that type. */
  values({ fields }: GridRow): string[] {
    return [...this.typed]
      .filter(([column, kind]) => kindOf(fields[column]) === kind)
      .map(([column]) => fields[column]);
  }

  /** The row's cells in typed columns that are something else, and not missing. */
  words({ fields }: GridRow): string[] {
    const isWord = (cell: string, kind: CellKind): boolean => ![kind, 'MISSING'].includes(kindOf(cell));
    return [...this.typed]
      .filter(([column, kind]) => isWord(fields[column], kind))
      .map(([column]) => fields[column]);
  }

  /** Whether the row has a word above every typed column. */
  isLabelled(row: GridRow): boolean {
    return this.typed.size > 0 && this.words(row).length === this.typed.size;
  }

  /** Whether the row's numbers are names, as years are in `country,2019,2020`, or as pandas numbers columns. */
  hasNumberedLabels(row: GridRow): boolean {
    const next = this.rows.find((other) => other.line > row.line);
    return isSeries(this.values(row)) && !(next && isSeries(this.values(next)));
  }

  /** For a table with no typed columns: whether most of the row's cells come again below it. */
  recurs(row: GridRow): boolean {
    const others = this.rows.filter(
      (other) => other.line > row.line && other.fields.join() !== row.fields.join(),
    );
    const again = row.fields.filter(
      (cell, column) => isFilled(cell) && others.some((other) => other.fields[column] === cell),
    );
    return this.typed.size === 0 && again.length >= 2 && again.length > row.fields.length / 2;
  }

  namesUnits(row: GridRow): boolean {
    return this.words(row).every((word) => UNIT.test(word.trim()));
  }

  /** Whether a row under the header gives units or descriptions, rather than data with a word in it. */
  isUnits(row: GridRow, header: GridRow): boolean {
    const words = this.words(row);
    if (words.length === 0 || this.values(row).length > 0) return false;
    if (this.namesUnits(row)) return true;
    const blanks = row.fields.filter((cell) => !isFilled(cell));
    const isShapedLikeHeader =
      blanks.length > 0 && row.fields.every((cell, at) => isFilled(cell) === isFilled(header.fields[at]));
    const hasNoOtherText = row.fields.every((cell, at) => this.typed.has(at) || !isFilled(cell));
    return isShapedLikeHeader || (new Set(words).size >= 2 && (hasNoOtherText || this.isLabelled(row)));
  }
}

function isSeries(cells: readonly string[]): boolean {
  const numbers = cells.map((cell) => (/^\d{1,4}$/.test(cell) ? Number(cell) : NaN));
  const steps = numbers.slice(1).map((number, index) => number - numbers[index]);
  const areYears = numbers.every((number) => number >= 1900 && number <= 2100);
  const isMonotonic = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  return (
    numbers.length > 0 &&
    (areYears ? isMonotonic : numbers.length > 2 && numbers[0] === 0 && steps.every((step) => step === 1))
  );
}
