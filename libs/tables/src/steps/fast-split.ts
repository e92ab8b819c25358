import type { ColumnType } from '#contract';
import { identifier, literal } from '../sql/quoting.js';
import { isOneOf } from '../type-inference/sql-match.js';
import { type Branches, ISO_TIMESTAMPS, PLAIN_FLOAT, type Spelling } from './convert-value.js';
import { hiddenName } from './relation.js';

const PLAIN: Partial<Record<ColumnType, Spelling[]>> = {
  INTEGER: [['0|-?[1-9]\\d{0,17}', (piece) => `TRY_CAST(${piece} AS BIGINT)`]],
  FLOAT: [PLAIN_FLOAT],
  TIMESTAMP: ISO_TIMESTAMPS,
};
const PLAIN_NULL_WORDS = ['None', 'NA', 'null', 'NULL'];
// No plain piece has these characters, so a text that matches splits in only one way.
const DISTINCT_SEPARATOR = /^[|;,/]+$/;

/**
 * Splits the texts whose pieces are all plainly spelt, with one match for each text. DuckDB compiles a
 * lambda's patterns again for every batch of rows, so the general reading is slow inside one.
 */
export function plainListBranches(
  type: ColumnType,
  separator: string,
  nullWords: readonly string[] | undefined,
): Branches {
  const spellings = DISTINCT_SEPARATOR.test(separator) ? (PLAIN[type] ?? []) : [];
  const usualWords = nullWords ? [] : PLAIN_NULL_WORDS;
  const between = separator.replaceAll('|', '\\|');
  const piece = identifier(hiddenName());
  const isMissing = isOneOf(piece, ['', ...(nullWords ?? usualWords)]);
  return (text) =>
    spellings.map(([pattern, convert]) => {
      const one = `(?:${[pattern, ...usualWords].join('|')})?`;
      return [
        `regexp_full_match(${text}, ${literal(`${one}(?:${between}${one})*`)})`,
        `list_transform(string_split(${text}, ${literal(separator)}), lambda ${piece}: if(${isMissing}, NULL, ${convert(piece)}))`,
      ];
    });
}
