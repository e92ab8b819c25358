import { quote } from '#contract';
import { literal } from '#tables';
import type { FileContext, PartitionValue, Source, SourceColumn } from '../common/source.js';

const sqlOf = ({ value }: PartitionValue): string =>
  `CAST(${value === null ? 'NULL' : literal(value)} AS VARCHAR)`;

/** Adds the keys of a file's partition folders as columns. They are text, so their types are inferred as in CSV. */
export async function withPartitionColumns(source: Source, context: FileContext): Promise<Source> {
  const added: SourceColumn[] = [];
  for (const key of context.file.origin.partition ?? []) {
    const own = source.columns.find(({ name }) => name.trim().toLowerCase() === key.name.toLowerCase());
    if (!own) added.push({ name: key.name, sql: sqlOf(key), holds: 'TEXT' });
    else if (await disagrees(source, own, key, context)) {
      context.warn({
        code: 'PARTITION_DIFFERS',
        message: `Its folder gives ${quote(key.name)} as ${key.value === null ? 'missing' : quote(key.value)}, but its own column of that name has other values. The column’s values were kept.`,
      });
    }
  }
  return { ...source, columns: [...source.columns, ...added] };
}

async function disagrees(
  { relation, isUnchecked }: Source,
  column: SourceColumn,
  key: PartitionValue,
  { session }: FileContext,
): Promise<boolean> {
  const [own, folder] = [`CAST(${column.sql} AS VARCHAR)`, sqlOf(key)];
  // A folder may say 01 where the file says 1.
  const isSame = `lower(${own}) IS NOT DISTINCT FROM lower(${folder})
    OR coalesce(TRY_CAST(${own} AS DOUBLE) = TRY_CAST(${folder} AS DOUBLE), TRY_CAST(${own} AS TIMESTAMP) = TRY_CAST(${folder} AS TIMESTAMP), false)`;
  try {
    return (await session.rows(`SELECT 1 FROM ${relation} WHERE NOT (${isSame}) LIMIT 1`)).length > 0;
  } catch (error) {
    // A malformed row also fails the later queries. The file is then opened again, and checked again.
    if (isUnchecked) return false;
    throw error;
  }
}
