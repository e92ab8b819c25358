import type { Column, FileReading, ReadOptions, Warning } from '#contract';
import type { Session } from '#tables';

export interface ReadLimits {
  /** For all the files of one ingest together. */
  unpackedBytes: number;
  columns: number;
  lineBytes: number;
}

/** Where a file lies: its position among the uploaded files, and in each zip archive on the way to it. */
export interface FileOrigin {
  upload: number;
  entries: number[];
}

/** A file with its compression taken off, and its format told from its content. */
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

/** What reading one file works with. */
export interface FileContext {
  session: Session;
  file: PlainFile;
  options: ReadOptions;
  limits: ReadLimits;
  /** Sets a malformed row aside. In strict mode it throws instead. */
  reject(rejection: Rejection): void;
  /** The message is a whole sentence. The file's name is put in front where there are several. */
  warn(warning: Warning): void;
}

export interface SourceColumn {
  /** As the file has it. It may be blank, or the same as another. */
  name: string;
  /** An expression over the source's relation. */
  sql: string;
  /**
   * TEXT: text whose type is still to be found, as in CSV. STRINGS: text that the file calls text; it
   * may still turn out to be dates. Both are VARCHAR, with NULL for missing. Otherwise the value has
   * exactly the stored type of this column type already.
   */
  holds: 'TEXT' | 'STRINGS' | Omit<Column, 'name'>;
}

/** A file's good rows, ready for SQL. */
export interface Source {
  /** What can follow FROM. It gives the rows in file order, and may be read many times. */
  relation: string;
  columns: SourceColumn[];
  /** An expression for a row's line or record number, from 1. Needed only when `columnTypes` is given. */
  lineSql: string | undefined;
  /** The decimal mark to prefer where the values allow either. */
  decimalMark: '.' | ',' | undefined;
  /** Whether faults are still to be found in it. A query that meets one fails, and the file is opened again. */
  isUnchecked?: boolean;
  detected: Pick<FileReading, 'format'> & Partial<FileReading>;
}
