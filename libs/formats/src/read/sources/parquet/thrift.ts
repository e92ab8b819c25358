// Just enough of Thrift's compact protocol to split a struct into its fields and write it again.
const [TRUE, FALSE, BYTE, I16, I64, DOUBLE, BINARY, LIST, SET, STRUCT] = [1, 2, 3, 4, 6, 7, 8, 9, 10, 12];
export const I32 = 5;

export interface ThriftField {
  id: number;
  type: number;
  /** Still encoded. */
  value: Buffer;
}

export class ThriftReader {
  at = 0;

  constructor(private readonly bytes: Buffer) {}

  struct(): ThriftField[] {
    const fields: ThriftField[] = [];
    for (let id = 0, header = this.byte(); header !== 0; header = this.byte()) {
      id = header >> 4 ? id + (header >> 4) : this.varint() / 2;
      const [type, start] = [header & 15, this.at];
      // A boolean field's value is its type.
      if (type !== TRUE && type !== FALSE) this.skip(type);
      fields.push({ id, type, value: this.bytes.subarray(start, this.at) });
    }
    return fields;
  }

  listHeader(): { size: number; type: number } {
    const header = this.byte();
    return { size: header >> 4 === 15 ? this.varint() : header >> 4, type: header & 15 };
  }

  private skip(type: number): void {
    if (type === TRUE || type === FALSE || type === BYTE) this.byte();
    else if (type === I16 || type === I32 || type === I64) this.varint();
    else if (type === DOUBLE) this.at += 8;
    else if (type === BINARY) this.at = this.varint() + this.at;
    else if (type === STRUCT) this.struct();
    else if (type === LIST || type === SET) {
      const list = this.listHeader();
      for (let index = 0; index < list.size; index++) this.skip(list.type);
    } else throw new RangeError(`A Parquet footer has the unexpected Thrift type ${type}.`);
  }

  private byte(): number {
    return this.bytes.readUInt8(this.at++);
  }

  private varint(): number {
    for (let value = 0, weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }
}

export function writeStruct(fields: readonly ThriftField[]): Buffer {
  const written = fields.flatMap(({ id, type, value }) => [Buffer.of(type, ...varint(id * 2)), value]);
  return Buffer.concat([...written, Buffer.of(0)]);
}

const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value & 127) | 128, ...varint(value >> 7)];
