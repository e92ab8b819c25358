// The library trusts the counts in a message, so one damaged byte could make it allocate gigabytes.
import { fieldAt, leadingNumbers, tablesOf, targetOf } from './flatbuffers.js';
import { describeMessage, FIELD, MESSAGE, MESSAGE_TYPE, SCHEMA } from './framing.js';

// The positions of fields in Schema.fbs and Message.fbs.
const UNION = { id: 14, typeIds: 1 };
const DICTIONARY_BATCH = { data: 1 };
const RECORD_BATCH = { nodes: 1, buffers: 2, variadicCounts: 4 };

/** Throws unless a schema message is large enough for all that it lists. */
export function checkSchema(metadata: Buffer): void {
  let itemsLeft = metadata.length / 4;
  const list = (field: number, table: number): number[] => {
    const items = tablesOf(metadata, field, table);
    if ((itemsLeft -= items.length) < 0) throw new RangeError('An Arrow schema lists more than it holds.');
    return items;
  };
  const checkField = (field: number): void => {
    const typeId = fieldAt(metadata, FIELD.typeId, field);
    if (typeId && metadata[typeId] === UNION.id) list(UNION.typeIds, targetOf(metadata, FIELD.type, field));
    list(FIELD.metadata, field);
    list(FIELD.children, field).forEach(checkField);
  };
  const schema = targetOf(metadata, MESSAGE.header);
  list(SCHEMA.metadata, schema);
  list(SCHEMA.fields, schema).forEach(checkField);
}

/** The length of the longest array that a dictionary or record batch declares. It throws if its counts are impossible. */
export function longestArray(metadata: Buffer): number {
  const header = targetOf(metadata, MESSAGE.header);
  const isDictionary = describeMessage(metadata).type === MESSAGE_TYPE.dictionary;
  const batch = isDictionary ? targetOf(metadata, DICTIONARY_BATCH.data, header) : header;
  const bufferCount = leadingNumbers(metadata, RECORD_BATCH.buffers, 16, batch).length;
  if (leadingNumbers(metadata, RECORD_BATCH.variadicCounts, 8, batch).some((count) => count > bufferCount))
    throw new RangeError('An Arrow array has more buffers than its batch.');
  return leadingNumbers(metadata, RECORD_BATCH.nodes, 16, batch).reduce((a, b) => Math.max(a, b), 0);
}
