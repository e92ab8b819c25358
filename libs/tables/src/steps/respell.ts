import type { Column } from '#contract';
import { asText } from '../columns/column-types.js';
import type { Session } from '../engine/session.js';
import { identifier } from '../sql/quoting.js';
import { type LocalTable, tableOfParts } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';
import { writePart } from '../storage/write-part.js';
import { indexOfSql } from './lookup-sql.js';
import { asIs, type Computed, selectList, toColumn } from './relation.js';
import { Spellings } from './spellings.js';

export interface Respelling {
  column: Column;
  /** The texts that the column is known to take, the most frequent first. */
  texts: readonly string[];
  /** The name under which the table holds what the uploads had. A row without it has the value's own text. */
  writtenAs?: string;
  /** Those of the files' words that count as values, though they were read as missing. */
  words?: readonly string[];
}

/** What could not be decided about a column. */
export interface Doubts {
  /** Texts that one of its values could equally be. The first was used. */
  ambiguous?: string[];
  /** A value whose text is not known, as it was written out. */
  unmatched?: string;
}

/**
 * Turns typed columns into text: what the file had if that is a known text, or else a known text with the same value.
 * The result has the same rows, with these columns and the `kept` ones.
 */
export async function respell(
  session: Session,
  table: LocalTable,
  respellings: readonly Respelling[],
  kept: readonly Column[],
): Promise<{ table: LocalTable; doubts: Doubts[] }> {
  const hidden = respellings.flatMap(({ writtenAs: name }): Column[] =>
    name ? [{ name, type: 'STRING' }] : [],
  );
  const from = scan({ ...table, columns: [...table.columns, ...hidden] });
  const values: Computed[] = kept.map(asIs);
  const doubts: Doubts[] = [];
  for (const { column, texts, writtenAs, words = [] } of respellings) {
    const own = asText(column, identifier(column.name));
    const written = writtenAs && identifier(writtenAs);
    const text = written
      ? `if(${own} IS NULL AND ${indexOfSql(written, words)} IS NULL, NULL, coalesce(${written}, ${own}))`
      : own;
    if (column.type === 'STRING') {
      values.push({ name: column.name, type: 'STRING', sql: text });
      doubts.push({});
      continue;
    }
    const spellings = await Spellings.of(session, column, texts);
    const isKnown = writtenAs ? `${indexOfSql(text, texts)} IS NOT NULL` : 'false';
    values.push({
      name: column.name,
      type: 'STRING',
      sql: `if(${isKnown}, ${text}, coalesce(${spellings.sql}, ${text}))`,
    });
    const [[ambiguity, unmatched]] = await session.rows<[bigint | null, string | null]>(
      `SELECT min(${spellings.ambiguitySql}), min(if(${spellings.sql} IS NULL, ${own}, NULL)) FROM ${from} WHERE NOT (${isKnown})`,
    );
    doubts.push({
      ambiguous: ambiguity === null ? undefined : spellings.ambiguous[Number(ambiguity)],
      unmatched: writtenAs ? undefined : (unmatched ?? undefined),
    });
  }
  const part = await writePart(session, `SELECT ${selectList(values)} FROM ${from}`, values.length);
  return { table: tableOfParts(values.map(toColumn), [part]), doubts };
}
