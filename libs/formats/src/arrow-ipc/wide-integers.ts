// Polars writes integers of 128 bits, which Arrow does not define and the library refuses.
import { fieldAt, tablesOf, targetOf } from './flatbuffers.js';
import { FIELD, MESSAGE, SCHEMA } from './framing.js';

const INT = { id: 2, bitWidth: 0, isSigned: 1 };
const FIXED_SIZE_BINARY = 15;
export const WIDE_INTEGER_BYTES = 16;

export interface WideInteger {
  /** The position of its column, and then of each child on the way to it. */
  path: number[];
  isSigned: boolean;
}

/**
 * Rewrites each such field of a checked schema as 16 bytes of binary, which has the same buffers. Both types have
 * their width as their first field, so nothing moves.
 */
export function retypeWideIntegers(metadata: Buffer): WideInteger[] {
  const found: (WideInteger & { idAt: number; widthAt: number })[] = [];
  const visit = (field: number, path: number[]): void => {
    tablesOf(metadata, FIELD.children, field).forEach((child, at) => visit(child, [...path, at]));
    const idAt = fieldAt(metadata, FIELD.typeId, field);
    if (!idAt || metadata[idAt] !== INT.id) return;
    const type = targetOf(metadata, FIELD.type, field);
    const [widthAt, signAt] = [INT.bitWidth, INT.isSigned].map((slot) => fieldAt(metadata, slot, type));
    if (widthAt && metadata.readInt32LE(widthAt) === 8 * WIDE_INTEGER_BYTES)
      found.push({ path, isSigned: signAt !== undefined && metadata[signAt] !== 0, idAt, widthAt });
  };
  tablesOf(metadata, SCHEMA.fields, targetOf(metadata, MESSAGE.header)).forEach((field, at) =>
    visit(field, [at]),
  );
  // Only now, since fields may share a type.
  for (const { idAt, widthAt } of found) {
    metadata[idAt] = FIXED_SIZE_BINARY;
    metadata.writeInt32LE(WIDE_INTEGER_BYTES, widthAt);
  }
  return found;
}
