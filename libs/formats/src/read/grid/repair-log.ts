import type { ReadOptions, Warning } from '#contract';

type Repair = 'padded' | 'requoted' | 'joined';

/** Counts the rows that were kept although something about them was odd. */
export class RepairLog {
  private readonly counts: Record<Repair, { count: number; line: number }> = {
    padded: { count: 0, line: 0 },
    requoted: { count: 0, line: 0 },
    joined: { count: 0, line: 0 },
  };

  add(repair: Repair, line: number): void {
    this.counts[repair].count++;
    this.counts[repair].line ||= line;
  }

  warnings(options: ReadOptions, gainsFieldsAt: number | undefined): Warning[] {
    const warnings: Warning[] = [];
    const { padded, requoted, joined } = this.counts;
    if (gainsFieldsAt !== undefined) {
      const message = `From line ${gainsFieldsAt} on, rows have more fields than those above, so columns were added for them. If a delimiter in a value is the cause, set strict to true to refuse the file.`;
      warnings.push({ code: 'COLUMNS_ADDED', message });
    }
    if (padded.count > 0 && options.padShortRows === undefined) {
      const message = `${padded.count} rows, from line ${padded.line} on, end early and were filled with missing values. To reject them, set padShortRows to false.`;
      warnings.push({ code: 'SHORT_ROWS_PADDED', message });
    }
    if (requoted.count > 0) {
      const message = `${requoted.count} rows, from line ${requoted.line} on, have stray quotes. Those were kept as part of the text. If quotes mean nothing in this file, set quote to none.`;
      warnings.push({ code: 'STRAY_QUOTES', message });
    }
    if (joined.count > 0 && options.quote === undefined) {
      const message = `The quoted value in line ${joined.line} spans lines that each look like a row. It was read as one value. If the quotes are stray ones, set quote to none.`;
      warnings.push({ code: 'ROWS_IN_QUOTES', message });
    }
    return warnings;
  }
}
