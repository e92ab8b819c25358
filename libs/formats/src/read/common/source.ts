import type { Column, FileFormat, FileReading, ReadOptions, Warning } from '#contract';
import type { Session } from '#tables';

export interface ReadLimits {
  /** For all the files of one ingest together. */
  unpackedBytes: number;
  columns: number;
  lineBytes: number;
}

/** A column whose value is the same in all the rows of a file, and is given by its folder: `year=2024`. */
export interface PartitionValue {
  name: string;
  value: string | null;
}

/** Locates a file: its index among the uploads, then its index in each nested archive. */
export interface FileOrigin {
  upload: number;
  entries: number[];
  /** Kept here so that a child job need not work it out again. */
  partition?: PartitionValue[];
}

/** A decompressed file, with the format that was detected from its content. */
export interface PlainFile {
  /** The user's name for it, or its path in an archive. For messages only. */
  name: string | null;
  path: string;
  origin: FileOrigin;
  /** TEXT is CSV or JSON, which only the decoded text tells apart. */
  format: 'TEXT' | Exclude<FileFormat, 'CSV' | 'JSON' | 'JSON_LINES'>;
  compression: FileReading['compression'];
  /** Whether it can be reached only by decompressing its whole archive, as in a .tar.gz. */
  isInSolidArchive?: boolean;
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
  /** Only the columns and the first rows are wanted, so a reader may stop early. */
  isPreview?: boolean;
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
  /** In a workbook: what a point in its values is. DECIMAL is certain, since some are stored as fractions. */
  points?: 'DECIMAL' | 'LIKELY_DECIMAL' | 'LIKELY_GROUPING';
  notes?: string[];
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
