import { isBlank, isFilled, kindOf } from './cells.js';
import type { GridRow } from './grid-row.js';
import { repeatsLabels } from './header-names.js';
import type { Layout } from './layout.js';
import { fitsShape, type RowShape, typedCount } from './row-shape.js';

// If this fraction of rows is too short or too long, that is the writer's habit and not an error.
const HABIT_FRACTION = 0.2;
// Fewer are enough where something else speaks for the habit too.
const SUPPORTED_FRACTION = 0.02;
const MIN_HABIT_ROWS = 3;
const MIN_FITTING_FRACTION = 0.9;

/** Counts how a table's rows differ in length from its header, to tell a writer's habit from errors. */
export class RowWidths {
  private rows = 0;
  private emptyEnds = 0;
  private emptyExtras = 0;
  private readonly short = { fitting: 0, others: 0 };
  private readonly long = { fitting: 0, others: 0 };
  /** The long rows since the last one that was not long. */
  private longRun = 0;
  private longest = 0;
  private firstLongLine = 0;
  /** The longest repeat of the header, which may name the fields that rows gain. */
  private laterLabels: readonly string[] = [];

  constructor(private readonly layout: Layout) {}

  add(row: GridRow): void {
    const { names, shape, dataLine, header } = this.layout;
    const { fields } = row;
    if (row.line < dataLine || row.quoting === 'UNCLOSED' || isBlank(row)) return;
    if (fields.length > names.length && header && repeatsLabels(row, header.fields)) {
      if (fields.length > this.laterLabels.length) this.laterLabels = fields;
      return;
    }
    this.rows++;
    if (fields.length > names.length) return this.addLong(row);
    // A line with no delimiter may be a note, unless that is how a table of two columns omits the second.
    if (fields.length === 1 && names.length > 2) return;
    if (fields.length > 1) this.longRun = 0;
    if (fields.at(-1) === '') this.emptyEnds++;
    if (fields.length < names.length) this.short[fitsShape(fields, shape) ? 'fitting' : 'others']++;
  }

  /** The layout under which the rows that follow a habit are valid. */
  revise(may: { pad: boolean; gain: boolean }): Layout {
    const { layout, emptyExtras } = this;
    const gains = may.gain && this.gainsFields();
    const gained = Array.from(
      { length: gains ? this.longest - layout.names.length : 0 },
      (_unused, index) => this.laterLabels[layout.names.length + index] ?? '',
    );
    return {
      ...layout,
      names: [...layout.names, ...gained],
      gainsFieldsAt: gains ? this.firstLongLine : undefined,
      padsShortRows: layout.padsShortRows || (may.pad && this.omitsEmptyFields()),
      allowsEmptyExtras:
        gains || this.isHabit(emptyExtras, HABIT_FRACTION) || (emptyExtras > 0 && emptyExtras === this.rows),
    };
  }

  private isHabit(count: number, fraction: number): boolean {
    return count >= Math.max(MIN_HABIT_ROWS, fraction * this.rows);
  }

  private omitsEmptyFields(): boolean {
    // A writer that leaves out empty fields at the end never ends a row with one. Text there is often optional.
    const isSupported =
      this.emptyEnds === 0 && this.layout.shape.at(-1) === 'TEXT' && this.layout.shape.length > 2;
    return (
      mostlyFit(this.short) &&
      this.isHabit(this.short.fitting, isSupported ? SUPPORTED_FRACTION : HABIT_FRACTION)
    );
  }

  private gainsFields(): boolean {
    const { long, layout } = this;
    if (long.fitting === 0 || !mostlyFit(long)) return false;
    const areAllAtEnd =
      this.longRun === long.fitting && long.fitting >= (typedCount(layout.shape) > 0 ? 2 : MIN_HABIT_ROWS);
    // After a typed column, an extra field cannot be the rest of a text with a delimiter in it.
    const followValues = layout.shape.at(-1) !== 'TEXT' && this.isHabit(long.fitting, SUPPORTED_FRACTION);
    return this.laterLabels.length >= this.longest || areAllAtEnd || followValues;
  }

  private addLong({ fields, line }: GridRow): void {
    const { names, shape } = this.layout;
    if (!fields.slice(names.length).some(isFilled)) this.emptyExtras++;
    else if (!continuesRow(fields, shape)) this.long.others++;
    else {
      this.long.fitting++;
      this.longRun++;
      this.longest = Math.max(this.longest, fields.length);
      this.firstLongLine ||= line;
    }
  }
}

const mostlyFit = ({ fitting, others }: { fitting: number; others: number }): boolean =>
  fitting >= MIN_FITTING_FRACTION * (fitting + others);

/** Whether a long row is a whole row and more, rather than one with an unquoted delimiter in a value. */
export function continuesRow(fields: readonly string[], shape: RowShape): boolean {
  const [last, extra] = fields.slice(shape.length - 1);
  const isSplitText = fields.some((cell, column) => column > 0 && cell.startsWith(' '));
  const isSplitNumber =
    /^\D?\d{1,3}$/.test(last) && /^\d{3}(\.\d+)?$/.test(extra) && kindOf(last) === 'NUMBER';
  return !isSplitText && !isSplitNumber && fitsShape(fields, shape);
}
