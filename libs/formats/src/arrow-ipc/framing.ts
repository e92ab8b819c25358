// The framing of Arrow's IPC format: just enough FlatBuffers to split a file into messages, and to join messages into
// a file. The library decodes and encodes only whole tables in memory.

import { fieldAt, leadingNumbers, targetOf } from './flatbuffers.js';

/** Where a message is in a file. */
export interface Block {
  offset: number;
  /** With the 8 bytes of its prefix. */
  metadataBytes: number;
  bodyBytes: number;
}

export const MAGIC = Buffer.from('ARROW1');
export const PREFIX_BYTES = 8;
export const CONTINUATION = -1;
export const MESSAGE_TYPE = { schema: 1, dictionary: 2, recordBatch: 3 } as const;

// The positions of fields in Message.fbs, Schema.fbs and File.fbs.
export const MESSAGE = { version: 0, type: 1, header: 2, bodyLength: 3 };
export const SCHEMA = { fields: 1, metadata: 2 };
export const FIELD = { typeId: 2, type: 3, children: 5, metadata: 6 };
const FOOTER = { version: 0, schema: 1, dictionaries: 2, recordBatches: 3 };
const BLOCK_BYTES = 24;

function versionOf(bytes: Buffer): number {
  const at = fieldAt(bytes, MESSAGE.version);
  return at === undefined ? 0 : bytes.readUInt16LE(at);
}

/** `metadata` is without its prefix. */
export function describeMessage(metadata: Buffer): { type: number; bodyBytes: number } {
  const [type, length] = [fieldAt(metadata, MESSAGE.type), fieldAt(metadata, MESSAGE.bodyLength)];
  return {
    type: type === undefined ? 0 : metadata[type],
    bodyBytes: length === undefined ? 0 : Number(metadata.readBigUInt64LE(length)),
  };
}

/** The offsets of a file's dictionaries, and then of its record batches. */
export const messageOffsets = (footer: Buffer): number[] =>
  [FOOTER.dictionaries, FOOTER.recordBatches].flatMap((field) => leadingNumbers(footer, field, BLOCK_BYTES));

// Offsets in FlatBuffers are relative and point forward. So a new root table, put in front of an old buffer, can refer
// to the schema in it. The root's offset and vtable take 16 bytes, and then come the table's fields.
const TABLE = { start: 16, version: 4, type: 6, schema: 8, dictionaries: 12, recordBatches: 16, bytes: 20 };

function newRoot(length: number, slots: readonly number[], old: Buffer, schemaAt: number): Buffer {
  const root = Buffer.alloc(length);
  root.writeUInt32LE(TABLE.start, 0);
  [4 + 2 * slots.length, TABLE.bytes, ...slots].forEach((value, index) =>
    root.writeUInt16LE(value, 4 + 2 * index),
  );
  root.writeInt32LE(TABLE.start - 4, TABLE.start);
  root.writeUInt16LE(versionOf(old), TABLE.start + TABLE.version);
  point(root, TABLE.schema, length + schemaAt);
  return root;
}

function point(root: Buffer, field: number, target: number): void {
  root.writeUInt32LE(target - (TABLE.start + field), TABLE.start + field);
}

/** A file's schema as a message. Some writers put a malformed one at the start of the file. */
export function schemaMessageOf(footer: Buffer): Buffer {
  const root = newRoot(
    40,
    [TABLE.version, TABLE.type, TABLE.schema],
    footer,
    targetOf(footer, FOOTER.schema),
  );
  root[TABLE.start + TABLE.type] = MESSAGE_TYPE.schema;
  const prefix = Buffer.alloc(PREFIX_BYTES, 0xff);
  prefix.writeInt32LE(root.length + footer.length, 4);
  return Buffer.concat([prefix, root, footer]);
}

/** All that follows the last record batch of a file without dictionaries. */
export function fileEnding(schemaMessage: Buffer, blocks: readonly Block[]): Buffer {
  const schema = schemaMessage.subarray(PREFIX_BYTES);
  // A vector's items follow its 4-byte length, and must be aligned to 8 bytes.
  const [noDictionaries, firstBlock] = [36, 48];
  const slots = [TABLE.version, TABLE.schema, TABLE.dictionaries, TABLE.recordBatches];
  const root = newRoot(
    firstBlock + blocks.length * BLOCK_BYTES,
    slots,
    schema,
    targetOf(schema, MESSAGE.header),
  );
  point(root, TABLE.dictionaries, noDictionaries);
  point(root, TABLE.recordBatches, firstBlock - 4);
  root.writeUInt32LE(blocks.length, firstBlock - 4);
  blocks.forEach(({ offset, metadataBytes, bodyBytes }, index) => {
    const at = firstBlock + index * BLOCK_BYTES;
    root.writeBigUInt64LE(BigInt(offset), at);
    root.writeUInt32LE(metadataBytes, at + 8);
    root.writeBigUInt64LE(BigInt(bodyBytes), at + 16);
  });
  const endOfStream = Buffer.alloc(PREFIX_BYTES).fill(0xff, 0, 4);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(root.length + schema.length);
  return Buffer.concat([endOfStream, root, schema, length, MAGIC]);
}
