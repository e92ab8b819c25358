import type { NamedPath } from './archive-errors.js';
import type { FileContext, PlainFile, Source } from './source.js';
import type { ZipEntry } from './zip-file.js';

/** What a format is detected from. A file's name is never used. */
export interface Probe {
  file: NamedPath;
  size: number;
  /** The first 64 KB. */
  head: Buffer;
  /** The head as Latin-1, for patterns. */
  text: string;
  /** The last 256 bytes. */
  tail: Buffer;
  /** Undefined unless the file is a zip archive, as many formats are. */
  zipEntries: readonly ZipEntry[] | undefined;
}

interface Detectable {
  /** May throw, if the file is clearly of this format but damaged. */
  matches(probe: Probe): boolean | Promise<boolean>;
}

export type Packing = NonNullable<PlainFile['compression']>;

/** Holds one file. */
export interface CompressionFormat extends Detectable {
  kind: 'COMPRESSION';
  name: Packing;
  /** Must yield bounded chunks, so that a bomb is stopped at the limit, and must throw if the file is cut short. */
  decompress(file: NamedPath): AsyncIterable<Uint8Array>;
}

export interface ArchiveEntry {
  /** Only displayed or compared, never used as a path. */
  name: string;
  size: number;
  bytes(): AsyncIterable<Uint8Array>;
}

/** Holds many files. */
export interface ArchiveFormat extends Detectable {
  kind: 'ARCHIVE';
  name: Packing;
  list(probe: Probe): ArchiveEntry[] | Promise<ArchiveEntry[]>;
}

/** Holds rows. */
export interface TableFormat extends Detectable {
  kind: 'TABLE';
  name: PlainFile['format'];
  open(context: FileContext): Promise<Source>;
}

export type Format = CompressionFormat | ArchiveFormat | TableFormat;
