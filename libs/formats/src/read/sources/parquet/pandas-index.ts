import { z } from 'zod';
import type { Warning } from '#contract';
import type { SourceColumn } from '../../common/source.js';
import type { PandasMetadata } from './writer-metadata.js';

const RangeIndex = z.object({
  kind: z.literal('range'),
  // Any label may be a name, such as the number of a column in a file without a header.
  name: z
    .json()
    .transform((name) => (typeof name === 'string' || name === null ? name : JSON.stringify(name))),
  start: z.int(),
  stop: z.int(),
  step: z.int(),
});

/** pandas saves a RangeIndex, such as years, in the file's metadata and not as a column. */
export function readRangeIndex(
  pandas: PandasMetadata | undefined,
  rowCount: number,
): { columns: SourceColumn[]; warnings: Warning[] } {
  const { data: index } = RangeIndex.safeParse(pandas?.index_columns[0]);
  const nothing = { columns: [], warnings: [] };
  // One of the wrong length was left by a tool that changed the rows.
  if (!index || Math.ceil((index.stop - index.start) / index.step) !== rowCount) return nothing;
  const { name, start, step } = index;
  if (name) {
    const sql = `(${start} + ${step} * file_row_number)`;
    return { columns: [{ name, sql, holds: { type: 'INTEGER' } }], warnings: [] };
  }
  if (rowCount === 0 || (start === 0 && (step === 1 || rowCount === 1))) return nothing;
  // The file is the same for the years 2020 to 2022 as for those rows of a longer frame, so only the user can tell.
  const message =
    `The unnamed pandas index, from ${start} to ${start + step * (rowCount - 1)} in steps of ${step}, was taken ` +
    'for row numbers and left out. To keep it, name it before saving, as in df.rename_axis("year").';
  return { columns: [], warnings: [{ code: 'INDEX_LEFT_OUT', message }] };
}
