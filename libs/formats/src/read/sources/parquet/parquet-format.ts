import { damagedError } from '../../common/archive-errors.js';
import type { TableFormat } from '../../common/format.js';
import { looksBinary } from '../../common/looks-binary.js';
import { openParquet } from './parquet-source.js';

export const parquet: TableFormat = {
  kind: 'TABLE',
  name: 'PARQUET',
  matches({ file, size, head, text, tail }) {
    if (!text.startsWith('PAR1')) return false;
    if (endsLikeParquet(tail, size)) return true;
    if (text[4] === '\x15' || looksBinary(head)) throw damagedError(file, 'a Parquet file');
    return false;
  },
  open: openParquet,
};

function endsLikeParquet(tail: Buffer, size: number): boolean {
  if (size < 12 || tail.toString('latin1', tail.length - 4) !== 'PAR1') return false;
  // Any four characters of text, read as the footer's length, exceed this.
  return tail.readUInt32LE(tail.length - 8) <= Math.min(size - 12, 0x08ffffff);
}
