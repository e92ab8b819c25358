import type { Column, ColumnType } from '#contract';
import { asText } from '../columns/column-types.js';
import { significantDigitsSql, toFloatSql } from '../common-type/exact-sql.js';
import type { Session } from '../engine/session.js';
import { identifier, literals } from '../sql/quoting.js';
import { caseSql, fromText } from './convert-value.js';
import { indexOfSql, lookupSql } from './lookup-sql.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';
import { BOOLEAN, DATE_TIME, NUMBER, TIME } from '../type-inference/patterns.js';
import { matchesPatternSql } from '../type-inference/sql-match.js';

const MAX_SPELLINGS = 20_000;
const MAX_LENGTH = 64;

/** The texts of a column that a file could be read as a number, a boolean or a time from, the most frequent first. */
export async function findSpellings(session: Session, table: LocalTable, name: string): Promise<string[]> {
  const isTyped = matchesPatternSql('text', [NUMBER['.'], DATE_TIME, TIME, BOOLEAN].join('|'));
  const rows = await session.rows<[string]>(`
    SELECT text FROM (SELECT ${identifier(name)} AS text FROM ${scan(table)}) WHERE strlen(text) <= ${MAX_LENGTH}
    GROUP BY text HAVING count(*) > 0 AND ${isTyped} ORDER BY count(*) DESC, text LIMIT ${MAX_SPELLINGS}`);
  return rows.flat();
}

const COMPARED_AS: Partial<Record<ColumnType, ColumnType>> = { DECIMAL: 'FLOAT', DATE: 'TIMESTAMP' };

/** Matches the values of a typed column to the texts that they could have been read from. */
export class Spellings {
  private readonly byKey = new Map<string, string[]>();

  /** `key` is SQL for a text that is the same for equal values. A reading has that key for each text, if it has one. */
  constructor(
    private readonly key: string,
    texts: readonly string[],
    readings: readonly (string | null)[][],
  ) {
    texts.forEach((text, at) => {
      for (const own of new Set(readings.map((keys) => keys[at])))
        if (own !== null) this.byKey.set(own, [...(this.byKey.get(own) ?? []), text]);
    });
  }

  static async of(session: Session, column: Column, texts: readonly string[]): Promise<Spellings> {
    const type = COMPARED_AS[column.type] ?? column.type;
    const readings: (string | null)[][] = [];
    for (const order of type === 'TIMESTAMP' ? ['DMY', 'MDY'] : [undefined]) {
      const value = caseSql(fromText(type, order)('text'), 'NULL');
      const key = keySql(type, value, "regexp_replace(text, '[^0-9.eE]', '', 'g')");
      const rows = await session.rows<[string | null]>(
        `SELECT ${key} FROM (SELECT unnest(CAST(${literals(texts)} AS VARCHAR[])) AS text)`,
      );
      readings.push(rows.flat());
    }
    // The order of day and month is the one that reads the most texts, or both.
    const counts = readings.map((keys) => keys.filter((key) => key !== null).length);
    const likely = readings.filter((_keys, at) => counts[at] === Math.max(...counts));
    const own = identifier(column.name);
    return new Spellings(keySql(column.type, own, asText(column, own)), texts, likely);
  }

  /** SQL for the first text with the row's value, or NULL. */
  get sql(): string {
    return lookupSql(this.key, new Map([...this.byKey].map(([key, [first]]) => [key, first])));
  }

  /** The sets of texts that have one value. */
  get ambiguous(): string[][] {
    return [...this.byKey.values()].filter((texts) => texts.length > 1);
  }

  /** SQL for the index into `ambiguous` of the row's value, or NULL. */
  get ambiguitySql(): string {
    return indexOfSql(
      this.key,
      [...this.byKey].filter(([, texts]) => texts.length > 1).map(([key]) => key),
    );
  }
}

function keySql(type: ColumnType, value: string, text: string): string {
  // The digits tell apart long numbers that have the same nearest double. Adding zero turns -0 into 0.
  if (type === 'FLOAT' || type === 'DECIMAL')
    return `CAST(${toFloatSql(type, value)} + 0 AS VARCHAR) || ' ' || ${significantDigitsSql(text)}`;
  return `CAST(${type === 'DATE' ? `TRY_CAST(${value} AS TIMESTAMP)` : value} AS VARCHAR)`;
}
