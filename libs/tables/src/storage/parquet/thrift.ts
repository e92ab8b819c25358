// The part of Thrift's compact protocol that a Parquet footer uses. Each value keeps its kind, so it can be written back.

export const KIND = { true: 1, false: 2, byte: 3, i16: 4, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 };

const KINDS = Symbol('kinds');

/** By field number. */
export type Struct = Record<number, unknown> & { [KINDS]: number[] };
type List = unknown[] & { [KINDS]: number };

const listOf = (kind: number, items: unknown[]): List => Object.assign(items, { [KINDS]: kind });

/** A copy with other values in fields that the struct has. An undefined value removes its field. */
export function changed(struct: Struct, values: Record<number, unknown>): Struct {
  const copy = { ...struct };
  for (const [key, value] of Object.entries(values)) {
    const id = Number(key);
    if (copy[id] === undefined) continue;
    copy[id] = Array.isArray(value) ? listOf((struct[id] as List)[KINDS], value) : value;
  }
  return copy;
}

export class CompactReader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  struct(lastField: number = Infinity): Struct {
    const fields: Struct = { [KINDS]: [] };
    for (let id = 0; id < lastField;) {
      const header = this.byte();
      if (header === 0) break;
      id = header >> 4 ? id + (header >> 4) : this.signed();
      fields[KINDS][id] = header & 15;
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
        return listOf(
          header & 15,
          Array.from({ length }, () => this.value(header & 15)),
        );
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

export function encode(struct: Struct): Buffer {
  const writer = new CompactWriter();
  writer.struct(struct);
  return writer.bytes.subarray(0, writer.length);
}

class CompactWriter {
  bytes = Buffer.alloc(2 ** 16);
  length = 0;

  struct(fields: Struct): void {
    let last = 0;
    fields[KINDS].forEach((kind, id) => {
      if (fields[id] === undefined) return;
      if (id - last <= 15) this.byte(((id - last) << 4) | kind);
      else {
        this.byte(kind);
        this.signed(id);
      }
      last = id;
      // A boolean is its own kind.
      if (kind > KIND.false) this.value(kind, fields[id]);
    });
    this.byte(0);
  }

  private value(kind: number, value: unknown): void {
    if (kind === KIND.struct) this.struct(value as Struct);
    else if (kind === KIND.byte) this.byte(value as number);
    else if (kind === KIND.binary) this.binary(value as Buffer);
    else if (kind === KIND.list) this.list(value as List);
    else this.signed(value as number);
  }

  private binary(value: Buffer): void {
    this.unsigned(value.length);
    this.reserve(value.length);
    this.length += value.copy(this.bytes, this.length);
  }

  private list(items: List): void {
    this.byte((Math.min(items.length, 15) << 4) | items[KINDS]);
    if (items.length >= 15) this.unsigned(items.length);
    for (const item of items) this.value(items[KINDS], item);
  }

  private signed(value: number): void {
    this.unsigned(value >= 0 ? 2 * value : -2 * value - 1);
  }

  private unsigned(value: number): void {
    for (; value >= 128; value = Math.floor(value / 128)) this.byte((value % 128) | 128);
    this.byte(value);
  }

  private byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], 2 * (this.length + count));
  }
}
