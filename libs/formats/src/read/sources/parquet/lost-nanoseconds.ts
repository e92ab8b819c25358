import { rm } from 'node:fs/promises';
import type { Warning } from '#contract';
import { greatestOf, isNested, type Session, warningsOf } from '#tables';
import { rawCopy } from './raw-copy.js';
import { flatFields, leavesOf, type ParquetField, relationOf, type SchemaNode } from './schema.js';

const hasNanoseconds = ({ lossyType }: SchemaNode): boolean =>
  lossyType === 'INT96' || lossyType === 'ZONED_NANOSECONDS';

/** DuckDB drops the nanoseconds of some timestamps as it reads them. A raw copy shows whether any were not zero. */
export async function nanosecondWarnings(
  session: Session,
  path: string,
  root: SchemaNode,
): Promise<Warning[]> {
  const nodes = leavesOf(root).filter(hasNanoseconds);
  if (nodes.length === 0) return [];
  const copy = await rawCopy(session, path, nodes);
  const relation = relationOf(copy, root);
  const fields = (await flatFields(session, relation, root)).filter(({ node }) =>
    leavesOf(node).some(hasNanoseconds),
  );
  const [lost] = await session.rows<(boolean | null)[]>(
    `SELECT ${fields.map(mayLoseDigits).join(', ')} FROM ${relation}`,
  );
  await rm(copy);
  return warningsOf(
    fields
      .filter((_, index) => lost[index])
      .map(({ name, type }) => ({ name, change: isNested(type) ? 'DEEP_NANOSECONDS' : 'NANOSECONDS' })),
  );
}

function mayLoseDigits(field: ParquetField): string {
  if (isNested(field.type)) return `count(${field.sql}) > 0`;
  const isInt96 = leavesOf(field.node)[0].lossyType === 'INT96';
  return greatestOf(field, (value) => `${isInt96 ? nanosecondsOfDay(value) : value} % 1000 <> 0`);
}

/** An INT96 starts with the nanoseconds of the day, little-endian. Six bytes are enough for a day. */
function nanosecondsOfDay(value: string): string {
  const bytes = [6, 5, 4, 3, 2, 1].map((at) => `${value}[${at}:${at}]`);
  return `CAST(CAST(${bytes.join(' || ')} AS BIT) AS BIGINT)`;
}
