import { literal } from '../../sql/quoting.js';
import { parseTextSql } from '../../sql/spec-values.js';

export const ZONED = String.raw`\d:\d\d(?:\.\d*)? ?[-+zZ]`;

export const isTemporal = (type: string): boolean => /^(DATE|TIME|TIMESTAMP(_[MN]?S)?)(\[\])?$/.test(type);

export const isZoned = (text: string): boolean => new RegExp(ZONED).test(text);

/** Rewrites text that has a zone in UTC, ahead of a cast to this type. DuckDB's cast would drop the zone. */
export function inUtcSql(text: string, type: string): string {
  if (type.endsWith('[]'))
    return `list_transform(${text}, lambda item: ${inUtcSql('item', type.slice(0, -2))})`;
  const converted = `CAST(${parseTextSql(text, type === 'TIME' ? type : 'TIMESTAMP')} AS VARCHAR)`;
  return `CASE WHEN regexp_matches(${text}, ${literal(ZONED)}) THEN coalesce(${converted}, ${text}) ELSE ${text} END`;
}
