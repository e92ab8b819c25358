// Reads FlatBuffers tables. Each function throws on a position outside the buffer, and reads the root table by default.

/** Where a field of a table is, or undefined if it has its default. */
export function fieldAt(
  bytes: Buffer,
  field: number,
  table: number = bytes.readUInt32LE(0),
): number | undefined {
  const vtable = table - bytes.readInt32LE(table);
  const slot = 4 + 2 * field;
  const offset = slot < bytes.readUInt16LE(vtable) ? bytes.readUInt16LE(vtable + slot) : 0;
  return offset === 0 ? undefined : table + offset;
}

export function targetOf(bytes: Buffer, field: number, table?: number): number {
  const at = fieldAt(bytes, field, table);
  if (at === undefined) throw new RangeError('An Arrow message lacks a required field.');
  return at + bytes.readUInt32LE(at);
}

/** The first 64-bit number of each struct in a vector. It throws if the vector reaches past the buffer. */
export function leadingNumbers(bytes: Buffer, field: number, structBytes: number, table?: number): number[] {
  if (fieldAt(bytes, field, table) === undefined) return [];
  const vector = targetOf(bytes, field, table);
  const numbers: number[] = [];
  for (let index = 0; index < bytes.readUInt32LE(vector); index++)
    numbers.push(Number(bytes.readBigUInt64LE(vector + 4 + index * structBytes)));
  return numbers;
}

/** Where each table of a vector is. */
export function tablesOf(bytes: Buffer, field: number, table: number): number[] {
  if (fieldAt(bytes, field, table) === undefined) return [];
  const vector = targetOf(bytes, field, table);
  const tables: number[] = [];
  for (let at = vector + 4; tables.length < bytes.readUInt32LE(vector); at += 4)
    tables.push(at + bytes.readUInt32LE(at));
  return tables;
}
