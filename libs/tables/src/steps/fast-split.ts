import type { ColumnType } from '#contract';
import { identifier, literal } from '../sql/quoting.js';
import { isOneOf } from '../type-inference/sql-match.js';
import { type Branches, type FastParser, ISO_TIMESTAMPS, PLAIN_FLOAT } from './convert-value.js';
import { hiddenName } from './relation.js';

const FAST_PARSERS: Partial<Record<ColumnType, FastParser[]>> = {
  INTEGER: [['0|-?[1-9]\\d{0,17}', (item) => `TRY_CAST(${item} AS BIGINT)`]],
  FLOAT: [PLAIN_FLOAT],
  TIMESTAMP: ISO_TIMESTAMPS,
};
const PLAIN_NULL_WORDS = ['None', 'NA', 'null', 'NULL'];
// No item that a fast parser accepts has these characters, so a text that matches splits in only one way.
const DISTINCT_SEPARATOR = /^[|;,/]+$/;

/**
 * A fast path for texts whose items all have a plain format: it needs one regex match for each text. DuckDB compiles a
 * lambda's patterns again for every batch of rows, so the general parser is slow inside one.
 */
export function fastSplitBranches(
  type: ColumnType,
  separator: string,
  nullWords: readonly string[] | undefined,
): Branches {
  const parsers = DISTINCT_SEPARATOR.test(separator) ? (FAST_PARSERS[type] ?? []) : [];
  const usualWords = nullWords ? [] : PLAIN_NULL_WORDS;
  const between = separator.replaceAll('|', '\\|');
  const item = identifier(hiddenName());
  const isMissing = isOneOf(item, ['', ...(nullWords ?? usualWords)]);
  return (text) =>
    parsers.map(([pattern, convert]) => {
      const one = `(?:${[pattern, ...usualWords].join('|')})?`;
      return [
        `regexp_full_match(${text}, ${literal(`${one}(?:${between}${one})*`)})`,
        `list_transform(string_split(${text}, ${literal(separator)}), lambda ${item}: if(${isMissing}, NULL, ${convert(item)}))`,
      ];
    });
}
