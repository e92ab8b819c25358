import { z } from 'zod';
import { literal, type Session } from '#tables';
import type { SourceColumn } from '../../common/source.js';

const RangeIndex = z.object({
  kind: z.literal('range'),
  name: z.string().nullable(),
  start: z.int(),
  stop: z.int(),
  step: z.int(),
});

/** pandas saves an evenly spaced index, such as years, as a note and not as a column. */
export async function rangeIndexColumns(
  session: Session,
  path: string,
  rowCount: number,
): Promise<SourceColumn[]> {
  const notes = await session.rows<[string | null]>(`
    SELECT try(CAST(json_extract(decode(value), '$.index_columns[0]') AS VARCHAR))
    FROM parquet_kv_metadata(${literal(path)}) WHERE key = 'pandas'`);
  const { data: index } = RangeIndex.safeParse(JSON.parse(notes[0]?.[0] ?? 'null'));
  // An unnamed one only counts rows. One of another length was left by a tool that changed the rows.
  if (!index?.name || Math.ceil((index.stop - index.start) / index.step) !== rowCount) return [];
  return [
    {
      name: index.name,
      sql: `(${index.start} + ${index.step} * file_row_number)`,
      holds: { type: 'INTEGER' },
    },
  ];
}
