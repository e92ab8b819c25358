import { type Field, type Table, tableFromIPC } from '@uwdata/flechette';
import { checkSchema } from '../../../arrow-ipc/check-metadata.js';
import { CONTINUATION, PREFIX_BYTES } from '../../../arrow-ipc/framing.js';
import { retypeWideIntegers } from '../../../arrow-ipc/wide-integers.js';
import { TYPE_ID, WIDE_INTEGER_KEY } from './arrow-types.js';

/** A schema message as a table with no rows. The message is changed in place to one that the library accepts. */
export function decodeSchema(message: Buffer): Table {
  const metadata = message.subarray(message.readInt32LE(0) === CONTINUATION ? PREFIX_BYTES : 4);
  checkSchema(metadata);
  const wideIntegers = retypeWideIntegers(metadata);
  const table = tableFromIPC([message]);
  for (const { path, isSigned } of wideIntegers) {
    const [column, ...steps] = path;
    const field = steps.reduce((parent, at) => childrenOf(parent)[at], table.schema.fields[column]);
    field.metadata = new Map([[WIDE_INTEGER_KEY, isSigned ? 'HUGEINT' : 'UHUGEINT']]);
  }
  return table;
}

/** As the message lists them. */
function childrenOf(field: Field): Field[] {
  const type = field.type.typeId === TYPE_ID.dictionary ? field.type.dictionary : field.type;
  return 'children' in type ? type.children : [];
}
