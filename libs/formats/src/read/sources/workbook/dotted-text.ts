import { quote } from '#contract';
import type { FileContext, SourceColumn } from '../../common/source.js';
import type { GridRow } from '../../grid/grid-row.js';

/** Whether a cell's text, such as `1.200`, is a fraction in some locales and a whole number in others. */
export const isDotted = (text: string): boolean => /^\s*-?[1-9]\d{0,2}\.\d{3}\s*$/.test(text);

interface Seen {
  fraction?: string;
  whole?: string;
  dotted?: string;
}

/** Finds what the points in each column of a sheet mean. A stored number always has a decimal point; text may not. */
export class DottedText {
  private readonly columns: (Seen | undefined)[] = [];

  add({ fields, dottedTextFields }: GridRow): void {
    for (const [column, cell] of fields.entries()) {
      const seen = (this.columns[column] ??= {});
      if (dottedTextFields?.includes(column)) seen.dotted ??= cell;
      else if (!seen.fraction && /^-?\d+\.\d+$/.test(cell)) seen.fraction = cell;
      else if (!seen.whole && /^-?[1-9]\d*$/.test(cell)) seen.whole = cell;
    }
  }

  apply(columns: readonly SourceColumn[], context: FileContext): SourceColumn[] {
    return columns.map((column, index) => {
      const { fraction, whole, dotted } = this.columns[index] ?? {};
      if (
        fraction &&
        dotted &&
        !context.options.columnTypes?.some((chosen) => chosen.column === column.name)
      ) {
        const message = `In column ${quote(column.name)}, the point in the text ${quote(dotted)} was read as the decimal mark, as in ${fraction}. If it groups thousands, correct the cell, or give the column the type STRING in columnTypes.`;
        context.warn({ code: 'AMBIGUOUS_DECIMAL_MARK', message });
      }
      if (fraction) return { ...column, points: 'DECIMAL' };
      return dotted ? { ...column, points: whole ? 'LIKELY_GROUPING' : 'LIKELY_DECIMAL' } : column;
    });
  }
}
