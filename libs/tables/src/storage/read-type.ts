import type { Column } from '#contract';
import { isDecimal, storedType, typeWithoutRows } from '../columns/column-types.js';
import { type Digits, scalarTypeOf, widestDecimal } from '../common-type/widen.js';
import { MAX_DECIMAL_DIGITS } from '../sql/spec-values.js';
import type { OpenFile } from './file-columns.js';
import { describeFile } from './parquet/describe.js';
import type { FileColumn } from './parquet/footer.js';

/** SQL for a column's value, given the field that holds it and SQL for that. There is none where it is missing. */
export type ValueReader = (held?: { field: FileColumn; sql: string }) => string | undefined;

/** Reads a column in one type, whatever types its files hold it in. No value changes if one type can hold them all. */
export function readerOf(column: Column, files: readonly OpenFile[]): ValueReader {
  const type = isDecimal(column) ? decimalType(column, files) : storedType(column);
  const viaText = `VARCHAR${column.type === 'LIST' ? '[]' : ''}`;
  return (held) => {
    // DuckDB's direct cast can miss the nearest double.
    const isFromDecimal = scalarTypeOf(column) === 'FLOAT' && (held?.field.digits?.scale ?? 0) > 0;
    const value = held && isFromDecimal ? `CAST(${held.sql} AS ${viaText})` : (held?.sql ?? 'NULL');
    return `CAST(${value} AS ${type})`;
  };
}

function decimalType(column: Column, files: readonly OpenFile[]): string {
  const digits = files.flatMap(({ fields }): Digits | [] => fields.get(column.name)?.digits ?? []);
  if (digits.length === 0) return typeWithoutRows(column);
  const room = roomForFraction(column, files);
  const list = column.type === 'LIST' ? '[]' : '';
  const [{ whole, scale }] = digits;
  if (digits.every((one) => one.whole === whole && one.scale === scale))
    return `DECIMAL(${whole + scale}, ${scale})${list}`;
  return widestDecimal(digits.map((one) => ({ ...one, scale: Math.min(one.scale, room) }))) + list;
}

/**
 * How many digits after the point fit beside a column's longest whole part. Only an earlier release stored files that
 * use more, and those are better rounded than unreadable.
 */
export function roomForFraction({ name }: Column, files: readonly OpenFile[]): number {
  const held = files.flatMap(({ file, fields }) => {
    const field = fields.get(name);
    return field?.digits ? [{ ...file, field, ...field.digits }] : [];
  });
  let room = held.reduce((most, { scale }) => Math.max(most, scale), 0);
  // The footer of a file that a version ends in also covers rows which the version lacks.
  for (const { path, offset, field, whole } of held)
    if (offset === undefined && whole + room > MAX_DECIMAL_DIGITS)
      room = Math.min(room, MAX_DECIMAL_DIGITS - usedWholeDigits(path, field));
  return room;
}

const usedDigits = new WeakMap<FileColumn, number>();

function usedWholeDigits(path: string, field: FileColumn): number {
  const used = usedDigits.get(field) ?? describeFile(path).fields[field.index].digits?.whole ?? 0;
  usedDigits.set(field, used);
  return used;
}
