import { posix } from 'node:path';
import { AssayError } from '#contract';
import { theFile, unpackedTooLargeError } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import { damagedError } from '../../common/archive-errors.js';
import { entryBytes, listZip, type ZipEntry } from '../../common/zip-file.js';
import { cellTooLongError, scanXml } from '../workbook/scan-xml.js';
import { unescapeXml, type XmlHandler } from '../workbook/xml.js';

export interface Relationship {
  id: string;
  /** The last word of its type, which the strict and transitional schemas share. */
  type: string;
  part: string;
}

/** The limit for the parts that are kept in memory: the list of sheets, relationships and styles. */
const MAX_SMALL_PART_BYTES = 2 ** 27;

const keyOf = (name: string): string => name.replace(/^\//, '').toLowerCase();

/** The XML parts in a workbook's zip archive. It holds no open file. */
export class WorkbookPackage {
  private readonly counted = new Set<ZipEntry>();
  private bytes = 0;

  private constructor(
    readonly context: FileContext,
    private readonly entries: Map<string, ZipEntry>,
  ) {}

  static async open(context: FileContext): Promise<WorkbookPackage> {
    const entries = await listZip(context.file);
    return new WorkbookPackage(context, new Map(entries.map((entry) => [keyOf(entry.name), entry])));
  }

  has(part: string): boolean {
    return this.entries.has(keyOf(part));
  }

  checksumOf(part: string): number | undefined {
    return this.entries.get(keyOf(part))?.crc;
  }

  damaged(cause?: unknown): AssayError {
    return damagedError(this.context.file, 'a workbook', cause);
  }

  bytesOf(part: string): AsyncIterable<Buffer> {
    const { file, limits } = this.context;
    const entry = this.entries.get(keyOf(part));
    if (!entry) throw this.damaged();
    if (!this.counted.has(entry)) this.bytes += entry.size;
    this.counted.add(entry);
    if (this.bytes > limits.unpackedBytes) throw unpackedTooLargeError(file, limits);
    return entryBytes(file, entry);
  }

  scan(part: string, handler: XmlHandler): AsyncGenerator<void> {
    return scanXml(this.context, this.bytesOf(part), handler);
  }

  cellTooLong(): AssayError {
    return cellTooLongError(this.context);
  }

  async readSmall(part: string, handler: XmlHandler): Promise<void> {
    if ((this.entries.get(keyOf(part))?.size ?? 0) > MAX_SMALL_PART_BYTES) {
      throw new AssayError(
        'TOO_LARGE',
        `${theFile(this.context.file)} has more than ${MAX_SMALL_PART_BYTES / 2 ** 20} MB of styles or names. Copy the table to a new workbook, or save it as CSV.`,
      );
    }
    for await (const _ of this.scan(part, handler));
  }

  /** The relationships of a part, or of the package itself for ''. */
  async relationships(of: string): Promise<Relationship[]> {
    const folder = posix.dirname(of);
    const part = posix.join(folder, '_rels', `${posix.basename(of)}.rels`);
    const found: Relationship[] = [];
    if (!this.has(part)) return found;
    await this.readSmall(part, {
      open: (name, attributes) => {
        if (name !== 'Relationship') return;
        const { Id = '', Type = '', Target = '' } = attributes();
        const target = unescapeXml(Target).replaceAll('\\', '/');
        const path = target.startsWith('/') ? target : posix.join(folder, target);
        const decoded = path.replace(/(%[\da-f]{2})+/gi, (escaped) =>
          Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
        );
        found.push({ id: Id, type: posix.basename(Type), part: this.has(path) ? path : decoded });
      },
    });
    return found;
  }
}
