import { z } from 'zod';
import { IngestSpec, Name, parseInput, ReadOptions, SubmitQuery, unwrap } from '#contract';
import { repeatable } from '../http/query-text.js';

/** A query string has only text, so each read option gets a form that is made from text. */
function fromText(option: z.ZodType): z.ZodType {
  const inner = unwrap(option);
  const made =
    inner instanceof z.ZodBoolean
      ? z.stringbool()
      : inner instanceof z.ZodNumber
        ? z.coerce.number()
        : inner instanceof z.ZodArray
          ? repeatable
          : z.string();
  return option.description ? made.optional().describe(option.description) : made.optional();
}

export const UploadQuery = SubmitQuery.extend({
  name: Name,
  append: z.stringbool().optional().describe('Adds the rows to those of the name’s newest version.'),
  key: repeatable
    .optional()
    .describe(
      'With `append`: a column that identifies a row, once for each. A new row replaces the earlier ones with its key.',
    ),
  ...Object.fromEntries(Object.entries(ReadOptions.shape).map(([name, option]) => [name, fromText(option)])),
  columnWidths: repeatable
    .optional()
    .describe('For a file of fixed width: a number of characters, once for each column.'),
  columnTypes: repeatable.optional().describe('COLUMN:TYPE, once for each column.'),
});
export type UploadQuery = z.infer<typeof UploadQuery>;

export function toIngestSpec({
  name,
  append,
  key,
  columnTypes,
  columnWidths,
  ...others
}: Omit<UploadQuery, keyof SubmitQuery>): Omit<IngestSpec, 'upload'> {
  // Before any byte is taken, so with a stand-in for the upload.
  parseInput(IngestSpec, { upload: 'none', name, append, key });
  const types = columnTypes?.map((text) => {
    const [, column = text, type] = /^(.*):(\w*)$/s.exec(text) ?? [];
    return { column, type };
  });
  const widths = columnWidths?.flatMap((text) => text.split(',').map(Number));
  return {
    name,
    append,
    key,
    options: parseInput(ReadOptions, { ...others, columnTypes: types, columnWidths: widths }),
  };
}
