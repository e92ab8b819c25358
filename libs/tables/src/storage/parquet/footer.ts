import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type Digits, INTEGER_DIGITS } from '../../common-type/widen.js';
import { CompactReader, type Struct } from './thrift.js';

// Field numbers and enums from parquet.thrift.
export const FILE = { schema: 2, rowCount: 3, rowGroups: 4, keyValues: 5, columnOrders: 7 };
export const GROUP = { chunks: 1, bytes: 2, rowCount: 3, sorting: 4, offset: 5, storedBytes: 6, ordinal: 7 };
export const CHUNK = { offset: 2, metadata: 3 };
export const COLUMN = {
  path: 3,
  valueCount: 5,
  bytes: 6,
  storedBytes: 7,
  dataOffset: 9,
  dictionaryOffset: 11,
  statistics: 12,
};
export const ELEMENT = {
  type: 1,
  name: 4,
  childCount: 5,
  convertedType: 6,
  scale: 7,
  precision: 8,
  logicalType: 10,
};
export const PHYSICAL = { int32: 1, int64: 2, double: 5, byteArray: 6 };
export const CONVERTED = { utf8: 0, date: 6, timestampMicros: 10, int64: 18 };
export const TRAILER_BYTES = 8;

/** What a file holds under one name. */
export interface FileColumn {
  name: string;
  /** Its place in the file, and among the chunks of a row group. */
  index: number;
  /** The same for two columns only if they have the same type. */
  signature: string;
  /** For exact numbers and lists of them: the most digits before and after the point. */
  digits?: Digits;
  /** Its schema. A list is a chain of groups that ends in its element. */
  elements: Struct[];
}

export interface Footer {
  metadata: Struct;
  columns: FileColumn[];
  rowGroups: Struct[];
}

/** The footer of a Parquet file that Assay or its Spark engine wrote. */
export function readFooter(path: string): Footer {
  const metadata = new CompactReader(footerBytes(path)).struct();
  return { metadata, columns: columnsIn(metadata), rowGroups: (metadata[FILE.rowGroups] ?? []) as Struct[] };
}

/** It is synchronous, so that SQL can be built from it anywhere. */
export const readFileColumns = (path: string): FileColumn[] =>
  columnsIn(new CompactReader(footerBytes(path)).struct(FILE.schema));

export const rowGroupsOf = ({ rowGroups }: Footer): number[] =>
  rowGroups.map((group) => Number(group[GROUP.rowCount]));

export const chunkOf = (group: Struct, { index }: FileColumn): Struct =>
  (group[GROUP.chunks] as Struct[])[index];

function columnsIn(metadata: Struct): FileColumn[] {
  const [, ...elements] = metadata[FILE.schema] as Struct[];
  const columns: FileColumn[] = [];
  for (let at = 0; at < elements.length; at++) {
    const first = at;
    while (elements[at][ELEMENT.childCount]) at++;
    const leaf = elements[at];
    const type = [ELEMENT.type, ELEMENT.convertedType, ELEMENT.scale, ELEMENT.precision].map(
      (id) => leaf[id],
    );
    columns.push({
      name: String(elements[first][ELEMENT.name]),
      index: columns.length,
      signature: JSON.stringify([at - first, ...type, leaf[ELEMENT.logicalType]]).replaceAll(/null|"/g, ''),
      digits: digitsOf(leaf),
      elements: elements.slice(first, at + 1),
    });
  }
  return columns;
}

function digitsOf(leaf: Struct): FileColumn['digits'] {
  const [precision, scale = 0] = [leaf[ELEMENT.precision], leaf[ELEMENT.scale]] as (number | undefined)[];
  if (precision) return { whole: precision - scale, scale };
  const isInteger =
    leaf[ELEMENT.type] === PHYSICAL.int64 &&
    (leaf[ELEMENT.convertedType] ?? CONVERTED.int64) === CONVERTED.int64;
  return isInteger ? INTEGER_DIGITS : undefined;
}

function footerBytes(path: string): Buffer {
  const file = openSync(path, 'r');
  try {
    const end = fstatSync(file).size - TRAILER_BYTES;
    const trailer = Buffer.alloc(TRAILER_BYTES);
    readSync(file, trailer, 0, TRAILER_BYTES, end);
    const footer = Buffer.alloc(trailer.readUInt32LE());
    readSync(file, footer, 0, footer.length, end - footer.length);
    return footer;
  } finally {
    closeSync(file);
  }
}
