import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type Digits, INTEGER_DIGITS } from '../common-type/widen.js';

/** A Thrift struct, by field number. */
type Struct = Record<number, unknown>;

/** What a part holds under one name. */
export interface PartColumn {
  name: string;
  /** The same for two columns only if they have the same type. */
  signature: string;
  /** For exact numbers and lists of them: the most digits before and after the point. */
  digits?: Digits;
}

// From parquet.thrift.
const [SCHEMA_FIELD, ROW_GROUPS_FIELD] = [2, 4];
const CHUNK = { all: 1, metadata: 3, type: 1, path: 3, statistics: 12 };
const [MAX_VALUE, MIN_VALUE] = [5, 6];
const ELEMENT = {
  type: 1,
  name: 4,
  childCount: 5,
  convertedType: 6,
  scale: 7,
  precision: 8,
  logicalType: 10,
};
const [INT64, CONVERTED_INT64] = [2, 18];
const TRAILER_BYTES = 8;

/** The columns of a Parquet file that Assay wrote. It is synchronous, so that SQL can be built from it anywhere. */
export function readPartColumns(path: string): PartColumn[] {
  const metadata = new CompactReader(readFooter(path)).struct(SCHEMA_FIELD);
  const [, ...elements] = metadata[SCHEMA_FIELD] as Struct[];
  const columns: PartColumn[] = [];
  for (let at = 0; at < elements.length; at++) {
    const first = at;
    // A list is a chain of groups that ends in its element.
    while (elements[at][ELEMENT.childCount]) at++;
    const leaf = elements[at];
    const type = [ELEMENT.type, ELEMENT.convertedType, ELEMENT.scale, ELEMENT.precision].map(
      (id) => leaf[id],
    );
    columns.push({
      name: String(elements[first][ELEMENT.name]),
      signature: JSON.stringify([at - first, type, leaf[ELEMENT.logicalType]]),
      digits: digitsOf(leaf),
    });
  }
  return columns;
}

function digitsOf(leaf: Struct): PartColumn['digits'] {
  const [precision, scale = 0] = [leaf[ELEMENT.precision], leaf[ELEMENT.scale]] as (number | undefined)[];
  if (precision) return { whole: precision - scale, scale };
  const isInteger =
    leaf[ELEMENT.type] === INT64 && (leaf[ELEMENT.convertedType] ?? CONVERTED_INT64) === CONVERTED_INT64;
  return isInteger ? INTEGER_DIGITS : undefined;
}

/** The most digits that these columns of exact numbers really have, point aside, by the file's statistics. */
export function readUsedDigits(path: string, names: ReadonlySet<string>): Map<string, number> {
  const metadata = new CompactReader(readFooter(path)).struct(ROW_GROUPS_FIELD);
  const used = new Map<string, number>();
  for (const group of (metadata[ROW_GROUPS_FIELD] ?? []) as Struct[])
    for (const chunk of group[CHUNK.all] as Struct[]) {
      const column = chunk[CHUNK.metadata] as Struct;
      const name = String((column[CHUNK.path] as Buffer[])[0]);
      const statistics = column[CHUNK.statistics] as Record<number, Buffer | undefined> | undefined;
      if (!names.has(name)) continue;
      for (const bound of [statistics?.[MIN_VALUE], statistics?.[MAX_VALUE]]) {
        if (!bound?.length) continue;
        // INT32 and INT64 are little-endian, and the byte arrays of longer decimals are not.
        const bytes = Number(column[CHUNK.type]) <= INT64 ? Buffer.from(bound).reverse() : bound;
        const value = BigInt.asIntN(8 * bytes.length, BigInt(`0x${bytes.toString('hex')}`));
        used.set(name, Math.max(used.get(name) ?? 0, String(value).replace('-', '').length));
      }
    }
  return used;
}

function readFooter(path: string): Buffer {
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

const KIND = { true: 1, false: 2, byte: 3, i16: 4, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 };

/** The part of Thrift's compact protocol that a Parquet footer uses. */
class CompactReader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  struct(lastField: number = Infinity): Struct {
    const fields: Struct = {};
    for (let id = 0; id < lastField;) {
      const header = this.byte();
      if (header === 0) break;
      id = header >> 4 ? id + (header >> 4) : this.signed();
      fields[id] = this.value(header & 15);
    }
    return fields;
  }

  private value(kind: number): unknown {
    switch (kind) {
      case KIND.true:
      case KIND.false:
        return kind === KIND.true;
      case KIND.byte:
        return this.byte();
      case KIND.i16:
      case KIND.i32:
      case KIND.i64:
        return this.signed();
      case KIND.binary: {
        const length = this.unsigned();
        return this.bytes.subarray(this.at, (this.at += length));
      }
      case KIND.list: {
        const header = this.byte();
        const length = header >> 4 === 15 ? this.unsigned() : header >> 4;
        return Array.from({ length }, () => this.value(header & 15));
      }
      case KIND.struct:
        return this.struct();
      default:
        throw new Error(`A Parquet footer has a Thrift value of kind ${kind}.`);
    }
  }

  private byte(): number {
    return this.bytes.readUInt8(this.at++);
  }

  private unsigned(): number {
    let value = 0;
    for (let unit = 1; ; unit *= 128) {
      const byte = this.byte();
      value += (byte & 127) * unit;
      if (byte < 128) return value;
    }
  }

  private signed(): number {
    const zigzag = this.unsigned();
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }
}
