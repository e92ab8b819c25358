import { z } from 'zod';
import { Count, named } from '../common/schema.js';

export const FileFormat = named(
  'FileFormat',
  z.enum(['CSV', 'JSON', 'JSON_LINES', 'PARQUET', 'XLSX', 'XLS', 'ODS', 'ARROW']),
);
export type FileFormat = z.infer<typeof FileFormat>;

export const SkippedLines = named(
  'SkippedLines',
  z.object({
    kind: named(
      'SkippedKind',
      z.enum(['TITLE', 'UNITS', 'BLANK', 'REPEATED_HEADER', 'FOOTER', 'OTHER_TABLE']),
    ),
    firstLine: Count,
    count: Count.describe('Rows of this kind in the whole file.'),
    text: z.array(z.string()).describe('The first few of them.'),
  }),
);
export type SkippedLines = z.infer<typeof SkippedLines>;

export const FileReading = named(
  'FileReading',
  z.object({
    name: z.string().nullable(),
    format: FileFormat,
    compression: named('Compression', z.enum(['GZIP', 'ZIP', 'TAR', 'BZIP2', 'XZ', 'ZSTD'])).nullable(),
    encoding: z.string().nullable(),
    delimiter: z.string().nullable(),
    quote: z.string().nullable(),
    trimmed: z.boolean().describe('Whether spaces around fields were removed.'),
    sheet: z.string().nullable(),
    headerRow: Count.nullable().describe('0 if it has none; null for formats that name their columns.'),
    dataRow: Count.nullable(),
    rowCount: Count,
    rejectedRowCount: Count,
    skipped: z.array(SkippedLines),
  }),
);
export type FileReading = z.infer<typeof FileReading>;

export const ColumnReading = named(
  'ColumnReading',
  z.object({
    column: z.string(),
    decimalMark: z.string().nullable(),
    dateFormat: z.string().nullable(),
    nullWords: z.array(z.string()).describe('The words in it that were read as missing.'),
    notes: z.array(z.string()).describe('What else was changed, or why it was left as text.'),
  }),
);
export type ColumnReading = z.infer<typeof ColumnReading>;

export const Reading = named(
  'Reading',
  z.object({
    files: z.array(FileReading),
    columns: z.array(ColumnReading).describe('Only the columns where something was detected or changed.'),
    rejectedRowCount: Count,
    replacedRowCount: Count.optional().describe('The rows that appends with a key have replaced, if any.'),
    omittedFileCount: Count.optional().describe(
      'Set in a REST list or a job’s result once there are many appends: the earlier files, which are left out with their uploads.',
    ),
  }),
  'What was detected in uploaded files, and all that was skipped or changed.',
);
export type Reading = z.infer<typeof Reading>;

export const RejectedRow = named(
  'RejectedRow',
  z.object({ file: z.string().nullable(), line: Count, reason: z.string(), text: z.string() }),
);
export type RejectedRow = z.infer<typeof RejectedRow>;

export const RejectedRowPage = named(
  'RejectedRowPage',
  z.object({ items: z.array(RejectedRow), next: z.string().nullable() }),
);
export type RejectedRowPage = z.infer<typeof RejectedRowPage>;
