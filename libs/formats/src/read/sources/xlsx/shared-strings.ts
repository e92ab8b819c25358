import { closeSync, openSync, readSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { RichText } from './rich-text.js';
import type { WorkbookPackage } from './workbook-package.js';

/** The memory budget, which includes each string's overhead. */
const MAX_MEMORY_BYTES = 2 ** 25;
const OVERHEAD_BYTES = 40;
const OFFSET_BYTES = 6;

export interface StringLookup {
  get(index: number): string | undefined;
  close(): void;
}

/**
 * A workbook's shared strings table. The first strings, which repeat most, stay in memory and the rest spill
 * to disk.
 */
export class SharedStrings {
  private readonly inMemory: string[] = [];
  private memoryBytes = 0;
  private spill: { textPath: string; offsetsPath: string; count: number; bytes: number } | undefined;

  static async read(parts: WorkbookPackage, part: string | undefined): Promise<SharedStrings> {
    const strings = new SharedStrings();
    if (part === undefined) return strings;
    const rich = new RichText(parts);
    const batch: string[] = [];
    const scan = parts.scan(part, {
      open: (name) => rich.open(name),
      text: (text) => rich.text(text),
      close: (name) => (name === 'si' ? batch.push(rich.take()) : rich.close(name)),
    });
    for await (const _ of scan) await strings.add(batch.splice(0), parts);
    return strings;
  }

  private async add(texts: readonly string[], { context: { session } }: WorkbookPackage): Promise<void> {
    if (this.memoryBytes < MAX_MEMORY_BYTES) {
      for (const text of texts) {
        // A copy, because a slice would keep its whole chunk of XML alive.
        this.inMemory.push(Buffer.from(text).toString());
        this.memoryBytes += text.length + OVERHEAD_BYTES;
      }
      return;
    }
    this.spill ??= {
      textPath: session.newPath('strings'),
      offsetsPath: session.newPath('offsets'),
      count: 0,
      bytes: 0,
    };
    const encoded = texts.map((text) => Buffer.from(text));
    const offsets = Buffer.alloc(texts.length * 2 * OFFSET_BYTES);
    let at = 0;
    for (const { length } of encoded) {
      at = offsets.writeUIntLE(this.spill.bytes, at, OFFSET_BYTES);
      at = offsets.writeUIntLE(length, at, OFFSET_BYTES);
      this.spill.bytes += length;
    }
    this.spill.count += texts.length;
    await appendFile(this.spill.textPath, Buffer.concat(encoded));
    await appendFile(this.spill.offsetsPath, offsets);
  }

  open(): StringLookup {
    const { inMemory, spill } = this;
    if (!spill) return { get: (index) => inMemory[index], close: () => undefined };
    const [texts, offsets] = [openSync(spill.textPath, 'r'), openSync(spill.offsetsPath, 'r')];
    const location = Buffer.alloc(2 * OFFSET_BYTES);
    return {
      get(index) {
        if (index < inMemory.length || index >= inMemory.length + spill.count) return inMemory[index];
        readSync(offsets, location, 0, location.length, (index - inMemory.length) * location.length);
        const bytes = Buffer.allocUnsafe(location.readUIntLE(OFFSET_BYTES, OFFSET_BYTES));
        readSync(texts, bytes, 0, bytes.length, location.readUIntLE(0, OFFSET_BYTES));
        return bytes.toString();
      },
      close: () => [texts, offsets].forEach((file) => closeSync(file)),
    };
  }
}
