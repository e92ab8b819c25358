import type { Column, FileReading, ReadOptions, Warning } from '#contract';
import type { Session } from '#tables';

export interface ReadLimits {
  /** For all the files of one ingest together. */
  unpackedBytes: number;
  columns: number;
  lineBytes: number;
}

/** Locates a file: its index among the uploads, then its index in each nested zip archive. */
export interface FileOrigin {
  upload: number;
  entries: number[];
}

/** A decompressed file, with the format that was detected from its content. */
export interface PlainFile {
  /** The user's name for it, or its path in an archive. For messages only. */
  name: string | null;
  path: string;
  origin: FileOrigin;
  format: 'TEXT' | 'PARQUET' | 'XLSX';
  compression: FileReading['compression'];
}

export interface Rejection {
  line: number;
  reason: string;
  text: string;
}

/** What a format's reader is given for one file. */
export interface FileContext {
  session: Session;
  file: PlainFile;
  options: ReadOptions;
  limits: ReadLimits;
  /** Records a malformed row and leaves it out. In strict mode it throws instead. */
  reject(rejection: Rejection): void;
  /** The message is a full sentence. It is prefixed with the file's name if there are several files. */
  warn(warning: Warning): void;
}

export interface SourceColumn {
  /** As the file has it. It may be blank, or the same as another. */
  name: string;
  /** An expression over the source's relation. */
  sql: string;
  /**
   * TEXT: text whose type is still to be inferred, as in CSV. STRINGS: text that the file declares as
   * strings, which may still be inferred as dates. Both are VARCHAR, with NULL for missing. Otherwise it is a
   * column type, and the value already has exactly that type's storage type.
   */
  holds: 'TEXT' | 'STRINGS' | Omit<Column, 'name'>;
}

/** A file's valid rows, as a SQL relation. Each format's reader returns one. */
export interface Source {
  /** A FROM clause. It yields the rows in file order, and may be scanned many times. */
  relation: string;
  columns: SourceColumn[];
  /** An expression for a row's line or record number, from 1. Needed only when `columnTypes` is given. */
  lineSql: string | undefined;
  /** The decimal mark to prefer where the values allow either. */
  decimalMark: '.' | ',' | undefined;
  /** Whether it may still hold malformed rows. A query that meets one fails, and the file is then parsed row by row. */
  isUnchecked?: boolean;
  detected: Pick<FileReading, 'format'> & Partial<FileReading>;
}
