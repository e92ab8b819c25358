import { open, rm } from 'node:fs/promises';
import { AssayError, quoteAll, type Warning } from '#contract';
import type { Session } from '#tables';
import { theFile, unpackedTooLargeError } from '../common/errors.js';
import type { FileOrigin, PlainFile, ReadLimits } from '../common/source.js';
import type { NamedPath } from './archive-errors.js';
import { inNameOrder, isSystemEntry, isDocumentation } from './entry-names.js';
import { type UnsupportedFormat, unsupportedError } from './unsupported-formats.js';
import { gunzippedBytes } from './gzip.js';
import { detectFormat } from './detect-format.js';
import { entryBytes, type ZipEntry } from './zip.js';

const MAX_ENTRIES = 1000;
const MAX_LAYERS = 3;

interface Item extends NamedPath {
  origin: FileOrigin;
  /** The archives around it, outermost first. */
  layers: NonNullable<PlainFile['compression']>[];
}

interface NonTable {
  name: string | null;
  format: UnsupportedFormat;
}

/** Decompresses files, extracts archives and detects each file's format. Uncompressed files are not copied. */
export async function unpack(
  session: Session,
  files: readonly { name: string | null; path: string }[],
  limits: ReadLimits,
  warn: (warning: Warning) => void,
): Promise<PlainFile[]> {
  const unpacker = new Unpacker(session, limits, warn);
  for (const [upload, { name, path }] of files.entries()) {
    const nonTable = await unpacker.add({ name, path, layers: [], origin: { upload, entries: [] } });
    if (nonTable) throw unsupportedError(nonTable, nonTable.format);
  }
  return unpacker.files;
}

/** Extracts one of the files that `unpack` returned, without the rest of its archive. */
export async function unpackOne(
  session: Session,
  uploaded: NamedPath,
  { upload, entries }: FileOrigin,
  limits: ReadLimits,
): Promise<PlainFile> {
  const unpacker = new Unpacker(session, limits, () => undefined, entries);
  await unpacker.add({ ...uploaded, layers: [], origin: { upload, entries: [] } });
  return unpacker.files[0];
}

class Unpacker {
  readonly files: PlainFile[] = [];
  private bytes = 0;
  private entries = 0;

  constructor(
    private readonly session: Session,
    private readonly limits: ReadLimits,
    private readonly warn: (warning: Warning) => void,
    private readonly onlyEntries?: readonly number[],
  ) {}

  /** Adds the tables in a file. If it is not a table, such as a PDF, returns what it is instead. */
  async add(item: Item): Promise<NonTable | undefined> {
    const detected = await detectFormat(item);
    const { name, path, layers, origin } = item;
    if (detected.kind === 'XLSX')
      this.countBytes(
        item,
        detected.entries.reduce((sum, { size }) => sum + size, 0),
      );
    if (detected.kind === 'TEXT' || detected.kind === 'PARQUET' || detected.kind === 'XLSX') {
      this.files.push({ name, path, origin, format: detected.kind, compression: layers.at(0) ?? null });
      return undefined;
    }
    try {
      if (detected.kind === 'UNSUPPORTED') {
        if (detected.format.mayHoldRows) throw unsupportedError(item, detected.format);
        return { name, format: detected.format };
      }
      if (layers.length === MAX_LAYERS) {
        throw new AssayError(
          'UNSUPPORTED_FILE',
          `${theFile(item)} is packed more than ${MAX_LAYERS} times over. Unpack it and send what is inside.`,
        );
      }
      if (detected.kind === 'ZIP') return await this.addEntries(item, detected.entries);
      return await this.add({
        name,
        origin,
        path: await this.write(item, gunzippedBytes(item)),
        layers: [...layers, 'GZIP'],
      });
    } finally {
      if (layers.length > 0) await rm(path);
    }
  }

  private async addEntries(zip: Item, all: readonly ZipEntry[]): Promise<NonTable | undefined> {
    const entries = inNameOrder(all.filter(({ name }) => !isSystemEntry(name)));
    if (entries.length === 0) {
      throw new AssayError(
        'EMPTY_FILE',
        `${theFile(zip)} is a zip archive with no files in it. Send a table.`,
      );
    }
    const wanted = this.onlyEntries?.[zip.origin.entries.length];
    if (wanted !== undefined) return this.addEntry(zip, entries[wanted], wanted);
    const likely = entries.filter(({ name }) => !isDocumentation(name));
    const tried = new Set(likely.length > 0 ? likely : entries);
    this.entries += tried.size;
    if (this.entries > MAX_ENTRIES) {
      throw new AssayError(
        'TOO_LARGE',
        `${theFile(zip)} brings the files in archives to ${this.entries}, and ${MAX_ENTRIES} are allowed. Join some, or send fewer at a time.`,
      );
    }
    const skipped: string[] = [];
    let firstNonTable: NonTable | undefined;
    for (const [position, entry] of entries.entries()) {
      const nonTable = tried.has(entry) ? await this.addEntry(zip, entry, position) : undefined;
      firstNonTable ??= nonTable;
      if (nonTable || !tried.has(entry)) skipped.push(entry.name);
    }
    if (skipped.length === entries.length) return firstNonTable;
    if (skipped.length > 0) {
      this.warn({
        code: 'FILE_SKIPPED',
        message: `${theFile(zip)} also holds ${quoteAll(skipped)}, left out as not being tables. If one is a table, send it by itself.`,
      });
    }
    return undefined;
  }

  private async addEntry(zip: Item, entry: ZipEntry, position: number): Promise<NonTable | undefined> {
    if (this.bytes + entry.size > this.limits.unpackedBytes) throw unpackedTooLargeError(zip, this.limits);
    return this.add({
      name: zip.layers.includes('ZIP') ? `${zip.name}/${entry.name}` : entry.name,
      path: await this.write(zip, entryBytes(zip, entry)),
      layers: [...zip.layers, 'ZIP'],
      origin: { ...zip.origin, entries: [...zip.origin.entries, position] },
    });
  }

  private async write(archive: Item, chunks: AsyncIterable<Buffer>): Promise<string> {
    const path = this.session.newPath('unpacked');
    const handle = await open(path, 'wx');
    try {
      for await (const chunk of chunks) {
        this.countBytes(archive, chunk.length);
        await handle.appendFile(chunk);
      }
    } finally {
      await handle.close();
    }
    return path;
  }

  private countBytes(archive: Item, bytes: number): void {
    this.bytes += bytes;
    if (this.bytes > this.limits.unpackedBytes) throw unpackedTooLargeError(archive, this.limits);
  }
}
