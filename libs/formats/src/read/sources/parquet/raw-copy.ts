import { constants } from 'node:fs';
import { chmod, copyFile, open } from 'node:fs/promises';
import type { Session } from '#tables';
import type { SchemaNode } from './schema.js';
import { I32, type ThriftField, ThriftReader, writeStruct } from './thrift.js';

// A file ends with its footer, the footer's length and "PAR1".
const TAIL_BYTES = 8;
// Field numbers of FileMetaData and SchemaElement in parquet.thrift.
const SCHEMA = 2;
const [TYPE, TYPE_LENGTH, REPETITION, NAME] = [1, 2, 3, 4];
// FIXED_LEN_BYTE_ARRAY (7) of 12 bytes, as zigzag numbers.
const TWELVE_BYTES: ThriftField[] = [
  { id: TYPE, type: I32, value: Buffer.of(7 * 2) },
  { id: TYPE_LENGTH, type: I32, value: Buffer.of(12 * 2) },
];

/** Copies the file without the logical types of these columns, so that DuckDB reads their physical values. */
export async function rawCopy(session: Session, path: string, nodes: readonly SchemaNode[]): Promise<string> {
  const copy = session.newPath('parquet');
  await copyFile(path, copy, constants.COPYFILE_FICLONE);
  await chmod(copy, 0o600);
  const file = await open(copy, 'r+');
  try {
    const { size } = await file.stat();
    const { buffer: tail } = await file.read(Buffer.alloc(TAIL_BYTES), 0, TAIL_BYTES, size - TAIL_BYTES);
    const length = tail.readUInt32LE();
    const start = size - TAIL_BYTES - length;
    const footer = withRawTypes((await file.read(Buffer.alloc(length), 0, length, start)).buffer, nodes);
    tail.writeUInt32LE(footer.length);
    await file.writev([footer, tail], start);
    await file.truncate(start + footer.length + TAIL_BYTES);
  } finally {
    await file.close();
  }
  return copy;
}

function withRawTypes(footer: Buffer, nodes: readonly SchemaNode[]): Buffer {
  const lossyTypes = new Map(nodes.map(({ id, lossyType }) => [id, lossyType]));
  const rewrite = (schema: Buffer): Buffer => {
    const reader = new ThriftReader(schema);
    const { size } = reader.listHeader();
    const header = schema.subarray(0, reader.at);
    const elements = Array.from({ length: size }, (_, id) => {
      const fields = reader.struct();
      if (!lossyTypes.has(id)) return writeStruct(fields);
      if (lossyTypes.get(id) !== 'INT96') return writeStruct(fields.filter((field) => field.id <= NAME));
      return writeStruct([...TWELVE_BYTES, ...fields.filter(({ id }) => id === REPETITION || id === NAME)]);
    });
    return Buffer.concat([header, ...elements]);
  };
  const fields = new ThriftReader(footer).struct();
  return writeStruct(
    fields.map((field) => (field.id === SCHEMA ? { ...field, value: rewrite(field.value) } : field)),
  );
}
