import { quoteAll, type SkippedLines, type Warning } from '#contract';

const MAX_TEXTS = 10;
const MAX_TEXT_LENGTH = 300;

const WARNINGS: Partial<Record<SkippedLines['kind'], { code: string; what: string; fix: string }>> = {
  TITLE: {
    code: 'TITLE_SKIPPED',
    what: 'above the table',
    fix: 'If the table starts elsewhere, set headerRow.',
  },
  UNITS: {
    code: 'UNITS_SKIPPED',
    what: 'under the header, as units',
    fix: 'If the data starts elsewhere, set dataRow.',
  },
  FOOTER: {
    code: 'FOOTER_SKIPPED',
    what: 'under the table, as notes',
    fix: 'To leave out more or fewer, set skipFooter.',
  },
  REPEATED_HEADER: { code: 'REPEATED_HEADER_SKIPPED', what: 'that repeated the header', fix: '' },
};

/** A size-limited log of the rows that are not part of the table. */
export class SkipLog {
  readonly entries: SkippedLines[] = [];

  add(kind: SkippedLines['kind'], line: number, text: string): void {
    let entry = this.entries.find((known) => known.kind === kind);
    if (!entry) this.entries.push((entry = { kind, firstLine: line, count: 0, text: [] }));
    entry.count++;
    if (kind !== 'BLANK' && entry.text.length < MAX_TEXTS) entry.text.push(text.slice(0, MAX_TEXT_LENGTH));
  }

  /** Warns of each kind of skipped row, except those that the user's options chose. */
  warnings(chosen: readonly SkippedLines['kind'][]): Warning[] {
    return this.entries.flatMap(({ kind, firstLine, count, text }) => {
      const known = WARNINGS[kind];
      if (!known || chosen.includes(kind)) return [];
      const rows =
        count === 1
          ? `1 row was left out ${known.what}, at`
          : `${count} rows were left out ${known.what}, from`;
      return [
        {
          code: known.code,
          message: `${rows} line ${firstLine}: ${quoteAll(text, 2)}. ${known.fix}`.trim(),
        },
      ];
    });
  }
}
