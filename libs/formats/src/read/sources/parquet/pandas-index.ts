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

/** pandas saves a RangeIndex, such as years, in the file's metadata and not as a column. */
export async function rangeIndexColumns(
  session: Session,
  path: string,
  rowCount: number,
): Promise<SourceColumn[]> {
  const metadata = await session.rows<[string | null]>(`
    SELECT try(CAST(json_extract(decode(value), '$.index_columns[0]') AS VARCHAR))
    FROM parquet_kv_metadata(${literal(path)}) WHERE key = 'pandas'`);
  const { data: index } = RangeIndex.safeParse(JSON.parse(metadata[0]?.[0] ?? 'null'));
  // An unnamed index only numbers the rows. One of the wrong length was left by a tool that changed the rows.
  if (!index?.name || Math.ceil((index.stop - index.start) / index.step) !== rowCount) return [];
  return [
    {
      name: index.name,
      sql: `(${index.start} + ${index.step} * file_row_number)`,
      holds: { type: 'INTEGER' },
    },
  ];
}
