import type { ColumnType, Warning } from '#contract';
import type { DateFormat, DateOrder } from './date-sql.js';
import type { DecimalMark } from './patterns.js';
import type { ValueGroup } from './value-groups.js';

/** One way to read a column of text as a type. */
export interface Interpretation {
  type: ColumnType;
  /** SQL for a text's value. The text is known to fit. */
  convert: (text: string) => string;
  /**
   * Only for plain spellings: cheap SQL that is true just for texts which would not have changed this
   * interpretation. It lets a big file be checked while it is written, instead of in a pass before.
   */
  confirms?: (text: string) => string;
  /** SQL for whether any text at all can be converted. Used when the user chose the type. */
  accepts?: (text: string) => string;
  decimalMark?: DecimalMark;
  dateFormat?: string;
  notes: string[];
  warnings: Warning[];
}

/** What settles a question that a column's own values leave open. */
export interface Conventions {
  decimalMark: {
    chosen?: DecimalMark;
    shownElsewhere?: DecimalMark;
    /** What this column of the dataset that is appended to was read with. */
    before?: DecimalMark;
    likely: DecimalMark;
    /** Whether some columns show a point and others a comma. */
    isDisputed?: boolean;
  };
  dates: DateFormat & { shownElsewhere?: DateOrder; likely: DateOrder };
}

export interface InferenceInput {
  /** The column's name, quoted for messages. */
  column: string;
  /** Its values, without those that mean missing. Commonest first. */
  groups: readonly ValueGroup[];
  conventions: Conventions;
  /** The type that the user chose. Values that do not fit are then rejected, not a reason to say no. */
  chosen?: ColumnType;
}

export const asText = (notes: string[] = [], warnings: Warning[] = []): Interpretation => ({
  type: 'STRING',
  convert: (text) => text,
  confirms: () => 'true',
  notes,
  warnings,
});
