import { type Batch, Type } from '@uwdata/flechette';

/**
 * Throws unless a batch's lengths and offsets are within its buffers. Arrow has no checksums, and the library would
 * give other values, or allocate whatever an offset asks for.
 */
export function checkBatch(batch: Batch<unknown>): void {
  const { length, type, offsets, sizes, values, validity, nullCount } = batch;
  const children = (batch.children ?? []) as Batch<unknown>[];
  children.forEach(checkBatch);
  check(length >= 0 && (nullCount === 0 || !validity || validity.length * 8 >= length));
  if (type.typeId === Type.FixedSizeList) check(length * type.stride <= children[0].length);
  if (!offsets || length === 0) return;
  const end = children.length > 0 ? children[0].length : values.length;
  for (let row = 0; row < length; row++) {
    const start = Number(offsets[row]);
    const stop = sizes ? start + Number(sizes[row]) : Number(offsets[row + 1]);
    check(start >= 0 && start <= stop && stop <= end);
  }
}

function check(isSound: boolean): void {
  if (!isSound) throw new RangeError('An Arrow array reaches past its buffers.');
}
