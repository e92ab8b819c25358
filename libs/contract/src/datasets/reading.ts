import { z } from 'zod';
import { Count, named } from '../common/schema.js';
import { ColumnType } from './table.js';

export const ReadOptions = named(
  'ReadOptions',
  z.strictObject({
    encoding: z.string().max(40).optional().describe('Such as utf-8, utf-16le, windows-1252 or shift_jis.'),
    delimiter: z
      .string()
      .regex(/^[^\r\n\0]{1,4}$/, 'expected 1 to 4 characters, such as ";" or "tab"')
      .optional()
      .describe('What separates fields. "tab" stands for a tab.'),
    quote: z
      .string()
      .regex(/^("|'|none)$/, `expected ", ' or none`)
      .optional()
      .describe(`What encloses fields: ", ' or none.`),
    sheet: z.string().optional().describe('A workbook’s sheet, by name or by number from 1.'),
    headerRow: z
      .int()
      .min(0)
      .optional()
      .describe('The line that has the column names, from 1. 0 says there is none.'),
    dataRow: z.int().min(1).optional().describe('The line of the first row of data.'),
    skipFooter: z
      .int()
      .min(0)
      .max(10_000)
      .optional()
      .describe('How many rows to leave out at the end, blank ones aside.'),
    padShortRows: z
      .boolean()
      .optional()
      .describe('Whether a row with too few fields is filled up, or rejected.'),
    trim: z.boolean().optional().describe('Whether spaces around text are removed.'),
    decimalMark: (z.string().regex(/^[.,]$/, 'expected "." or ","') as z.ZodType<'.' | ',', '.' | ','>)
      .optional()
      .describe('"." or ",".'),
    nullWords: z
      .array(z.string())
      .max(100)
      .optional()
      .describe('What means missing, in every column. Replaces the usual words.'),
    dateFormat: z
      .string()
      .min(1)
      .max(100)
      .optional()
      .describe('DMY, MDY or YMD, or a pattern such as %d/%m/%Y or dd/MM/yyyy.'),
    columnTypes: z
      .array(
        named(
          'ColumnTypeChoice',
          z
            .strictObject({ column: z.string(), type: ColumnType })
            .refine(({ type }) => type !== 'LIST', 'text is made a LIST by a step, not when it is read'),
        ),
      )
      .optional(),
    strict: z.boolean().optional().describe('Fail on the first malformed row, instead of setting it aside.'),
  }),
  'Overrides for what is otherwise detected.',
);
export type ReadOptions = z.infer<typeof ReadOptions>;

export const FileFormat = named('FileFormat', z.enum(['CSV', 'JSON', 'JSON_LINES', 'PARQUET', 'XLSX']));
export type FileFormat = z.infer<typeof FileFormat>;

export const SkippedLines = named(
  'SkippedLines',
  z.object({
    kind: named('SkippedKind', z.enum(['TITLE', 'UNITS', 'BLANK', 'REPEATED_HEADER', 'FOOTER'])),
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
    compression: named('Compression', z.enum(['GZIP', 'ZIP'])).nullable(),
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
