import { z } from 'zod';
import { named } from '../common/schema.js';
import { ColumnType } from './table.js';

export const ReadOptions = named(
  'ReadOptions',
  z.strictObject({
    encoding: z.string().max(40).optional().describe('Such as utf-8, utf-16le, windows-1252 or shift_jis.'),
    delimiter: z
      .string()
      .regex(/^[^\r\n\0]{1,4}$/, 'expected 1 to 4 characters, such as ";" or "tab"')
      .optional()
      .describe('What separates fields. "tab" stands for a tab, and "none" reads one column.'),
    columnWidths: z
      .array(z.int().min(1).max(1_000_000))
      .min(1)
      .max(10_000)
      .optional()
      .describe(
        'For a file of fixed width: the characters in each column. The last one takes the rest of the line.',
      ),
    quote: z
      .string()
      .regex(/^("|'|none)$/, `expected ", ' or none`)
      .optional()
      .describe(`What encloses fields: ", ' or none.`),
    sheet: z.string().optional().describe('A workbook’s sheet, by name or by number from 1.'),
    fillMergedCells: z
      .boolean()
      .optional()
      .describe('Whether a merged cell’s value goes to all the cells that it covers, or only to the first.'),
    entries: z
      .string()
      .min(1)
      .max(1000)
      .optional()
      .describe('Which files of an archive to read, as a pattern such as data/*.csv.'),
    recordPath: z
      .string()
      .min(1)
      .max(1000)
      .optional()
      .describe('Where the records are in a JSON file, such as data.items. $ is the top of the document.'),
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
    unescapeFormulas: z
      .boolean()
      .optional()
      .describe(`Whether the guards against spreadsheet formulas in '+44 and ="007" are removed.`),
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
