/** Values of different kinds are never compared. An instant is a number of microseconds since 1970. */
export type Interval =
  { kind: 'number' | 'instant'; min: number; max: number } | { kind: 'text'; min: string; max: string };

/** What a file's footer says of one of its fields. What it does not say is left out. */
export interface FieldStats {
  name: string;
  /** The same for two fields only if they have the same type. */
  signature: string;
  hasValues?: boolean;
  hasMissing?: boolean;
  /** Every value is within them. */
  bounds?: Interval;
  /** For exact numbers: the most digits that a value has before the point, and the type's digits after it. */
  digits?: { whole: number; scale: number };
}

export interface FileStats {
  /** The number of rows in each. */
  rowGroups: number[];
  fields: FieldStats[];
}

// Far more than converting to a double can be off by.
const SLACK = 1e-12;

/** An interval that holds these numbers, even if they were rounded on their way to a double. */
export function intervalOf(kind: 'number' | 'instant', min: number, max: number, isExact: boolean): Interval {
  const slack = isExact ? 0 : SLACK;
  return { kind, min: min - Math.abs(min) * slack, max: max + Math.abs(max) * slack };
}
