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
   * Only for plain formats: cheap SQL that is true only for values that are consistent with this interpretation. It
   * lets a large file be validated while it is written, instead of in an earlier pass.
   */
  confirms?: (text: string) => string;
  /** SQL for whether any text at all can be converted. Used when the user chose the type. */
  accepts?: (text: string) => string;
  decimalMark?: DecimalMark;
  dateFormat?: string;
  notes: string[];
  warnings: Warning[];
}

/** What decides the decimal mark and the date order when a column's own values are ambiguous. */
export interface Conventions {
  decimalMark: {
    chosen?: DecimalMark;
    shownElsewhere?: DecimalMark;
    /** In an append, the mark that this column of the existing dataset was read with. */
    before?: DecimalMark;
    /** The mark that the file's format suggests, such as a comma beside semicolons. */
    preferred?: DecimalMark;
    likely: DecimalMark;
    /** Whether some columns show a point and others a comma. */
    isDisputed?: boolean;
    /** Whether `1.200` needs a warning even where a decimal point is likely. */
    doubtsPoint?: boolean;
  };
  /** In an append, whether the earlier rows are numbers. Doubtful values then are too, unless the name says otherwise. */
  wasNumeric?: boolean;
  dates: DateFormat & {
    shownElsewhere?: DateOrder;
    likely: DateOrder;
    /** In an append to a column of timestamps, whether those were written with a zone. */
    hadZones?: boolean;
  };
}

export interface InferenceInput {
  /** The column's name, which may tell codes or dates from numbers. */
  name?: string;
  /** The column's name, quoted for messages. */
  column: string;
  /** Its values, without those that mean missing. The most frequent group is first. */
  groups: readonly ValueGroup[];
  conventions: Conventions;
  /** The type that the user chose. Values that do not fit it are then rejected, and do not rule the type out. */
  chosen?: ColumnType;
}

export const asText = (notes: string[] = [], warnings: Warning[] = []): Interpretation => ({
  type: 'STRING',
  convert: (text) => text,
  confirms: () => 'true',
  notes,
  warnings,
});
