import { rm } from 'node:fs/promises';
import { AssayError, quoteAll, type Warning } from '#contract';
import type { Session } from '#tables';
import type { NamedPath } from '../common/archive-errors.js';
import { theFile } from '../common/errors.js';
import type { ArchiveEntry, ArchiveFormat, Packing, Probe } from '../common/format.js';
import type { FileOrigin, PartitionValue, PlainFile } from '../common/source.js';
import { detectFormat, isEmptyFile, probeFile } from './detect-format.js';
import { inNameOrder, isArchiveName, isDocumentation, isPartName, isSystemEntry } from './entry-names.js';
import { inspectOutputFolder } from './output-folders/index.js';
import type { UnpackBudget } from './unpack-budget.js';
import { type UnsupportedFormat, unsupportedError } from './unsupported-formats.js';

const MAX_LAYERS = 3;

interface Item extends NamedPath {
  origin: FileOrigin;
  /** The archives and compression around it, outermost first. */
  layers: Packing[];
  /** Chooses the files in it. Without it, all are wanted. */
  isWanted?: (name: string) => boolean;
  mayBeEmpty?: boolean;
}

interface OpenArchive extends Item {
  format: ArchiveFormat;
  /** Bytes that were counted when a tar archive was decompressed, and that its files must not count again. */
  countedBytes: number;
}

interface NonTable {
  name: string | null;
  format: UnsupportedFormat;
}

interface UnpackContext {
  session: Session;
  budget: UnpackBudget;
  warn: (warning: Warning) => void;
  /** The position of the one entry to take in each nested archive. */
  onlyEntries?: readonly number[];
}

/** Walks down through archives and compression, and collects the tables. */
export class Unpacker {
  readonly files: PlainFile[] = [];
  /** The entries that the `entries` option left out. */
  readonly unwanted: string[] = [];

  constructor(private readonly context: UnpackContext) {}

  /** Adds the tables in a file. If it is not a table, such as a PDF, returns what it is instead. */
  async add(item: Item): Promise<NonTable | undefined> {
    const { name, path, layers, origin } = item;
    const probe = await probeFile(item);
    if (item.mayBeEmpty && isEmptyFile(probe)) return undefined;
    const format = await detectFormat(probe);
    if (format.kind === 'TABLE') {
      this.context.budget.countBytes(item, probe.zipEntries?.reduce((sum, { size }) => sum + size, 0) ?? 0);
      const isInSolidArchive = layers.includes('TAR', 1);
      this.files.push({
        name,
        path,
        origin,
        format: format.name,
        compression: layers.at(0) ?? null,
        isInSolidArchive,
      });
      return undefined;
    }
    try {
      if (format.kind === 'UNSUPPORTED') {
        if (format.format.mayHoldRows) throw unsupportedError(item, format.format);
        return { name, format: format.format };
      }
      checkDepth(item, format.name);
      if (format.kind === 'ARCHIVE') return await this.addArchive(item, format, probe);
      const unpacked = await this.context.budget.write(item, format.decompress(item));
      return await this.add({ ...item, path: unpacked, layers: [...layers, format.name] });
    } finally {
      if (layers.length > 0) await rm(path);
    }
  }

  private async addArchive(item: Item, format: ArchiveFormat, probe: Probe): Promise<NonTable | undefined> {
    const all = await format.list(probe);
    const entries = inNameOrder(all.filter(({ name }) => !isSystemEntry(name)));
    if (entries.length === 0) {
      const message = `${theFile(item)} is a ${format.name.toLowerCase()} archive with no files in it. Send a table.`;
      throw new AssayError('EMPTY_FILE', message);
    }
    const countedBytes = format.name === 'TAR' && item.layers.length > 0 ? probe.size : 0;
    const archive = { ...item, format, countedBytes };
    const only = this.context.onlyEntries?.[item.origin.entries.length];
    return only === undefined
      ? this.addEntries(archive, all, entries)
      : this.addEntry(archive, entries[only], only, []);
  }

  private async addEntries(
    archive: OpenArchive,
    all: readonly ArchiveEntry[],
    entries: readonly ArchiveEntry[],
  ): Promise<NonTable | undefined> {
    const { session, budget, warn } = this.context;
    const extract = (entry: ArchiveEntry): Promise<string> => budget.extract(archive, entry);
    const folder = await inspectOutputFolder({ entries: all, session, warn, extract });
    const wanted = new Set(
      entries.filter(({ name }) => folder.isCurrent(name) && this.isWanted(archive, name)),
    );
    const likely = [...wanted].filter(({ name }) => !isDocumentation(name));
    const hasData = likely.some(({ name }) => archive.isWanted?.(fullName(archive, name)) ?? true);
    const tried = hasData ? new Set(likely) : wanted;
    budget.countEntries(archive, tried.size);
    const skipped: string[] = [];
    let firstNonTable: NonTable | undefined;
    for (const [position, entry] of entries.entries()) {
      if (!wanted.has(entry)) continue;
      const nonTable = tried.has(entry)
        ? await this.addEntry(archive, entry, position, folder.partitionOf(entry.name))
        : undefined;
      firstNonTable ??= nonTable;
      if (nonTable || !tried.has(entry)) skipped.push(entry.name);
    }
    if (skipped.length === wanted.size) return firstNonTable;
    if (skipped.length > 0) {
      warn({
        code: 'FILE_SKIPPED',
        message: `${theFile(archive)} also holds ${quoteAll(skipped)}, left out as not being tables. If one is a table, name it in the option "entries".`,
      });
    }
    return undefined;
  }

  /** An inner archive that does not match may hold files that do. */
  private isWanted(archive: Item, name: string): boolean {
    const isWanted = !archive.isWanted || archive.isWanted(fullName(archive, name)) || isArchiveName(name);
    if (!isWanted) this.unwanted.push(fullName(archive, name));
    return isWanted;
  }

  private async addEntry(
    archive: OpenArchive,
    entry: ArchiveEntry,
    position: number,
    own: readonly PartitionValue[],
  ): Promise<NonTable | undefined> {
    const { upload, entries, partition: outer = [] } = archive.origin;
    const partition = [...outer, ...own];
    const name = fullName(archive, entry.name);
    const countedBytes = Math.min(archive.countedBytes, entry.size);
    archive.countedBytes -= countedBytes;
    return this.add({
      name,
      path: await this.context.budget.extract(archive, entry, countedBytes),
      layers: [...archive.layers, archive.format.name],
      origin: { upload, entries: [...entries, position], ...(partition.length > 0 && { partition }) },
      isWanted: archive.isWanted?.(name) ? undefined : archive.isWanted,
      mayBeEmpty: isPartName(name) || partition.length > 0,
    });
  }
}

const fullName = (archive: Item, name: string): string =>
  archive.origin.entries.length > 0 ? `${archive.name}/${name}` : name;

/** A .tar.gz counts as one layer. */
function checkDepth(item: Item, next: Packing): void {
  const layers = [...item.layers, next];
  const isCompressedTar = (layer: Packing, at: number): boolean =>
    layer === 'TAR' && at > 0 && layers[at - 1] !== 'TAR' && layers[at - 1] !== 'ZIP';
  if (layers.length - layers.filter(isCompressedTar).length <= MAX_LAYERS) return;
  throw new AssayError(
    'UNSUPPORTED_FILE',
    `${theFile(item)} is packed more than ${MAX_LAYERS} times over. Unpack it and send what is inside.`,
  );
}
