import { type Change, STORED_TYPE } from '#tables';
import type { SourceColumn } from '../../common/source.js';
import type { KeyNode } from './key-tree.js';
import {
  ARRAY,
  BOOLEAN,
  FLOAT,
  INTEGER,
  LONG_FRACTION,
  OBJECT,
  PAST_64_BITS,
  PAST_DOUBLE,
  ROUNDED,
  STRING,
} from './scanner.js';

const NUMBER = INTEGER | FLOAT | PAST_DOUBLE | PAST_64_BITS | LONG_FRACTION | ROUNDED;

interface JsonColumn extends Omit<SourceColumn, 'name'> {
  change?: Change;
  /** Set if DuckDB can parse the field while reading it, which takes less memory than a cast. */
  fieldType?: string;
}

/** How a key's values, which the field `value` holds as raw JSON, become a column. */
export function columnOf({ kinds, elementKinds }: KeyNode, value: string): JsonColumn {
  if (kinds === 0) return { sql: value, holds: 'TEXT' };
  if (kinds === STRING) return { sql: decoded(value), holds: 'STRINGS' };
  if (kinds & (ARRAY | OBJECT)) return (kinds === ARRAY && asList(elementKinds, value)) || asJson(value);
  // The rule for CSV chooses between DECIMAL and FLOAT, and warns of any rounding.
  if (isAllNumbers(kinds) && kinds & LONG_FRACTION) return { sql: value, holds: 'TEXT' };
  const type = exactType(kinds);
  if (type) return { sql: value, holds: { type }, fieldType: STORED_TYPE[type] };
  if (isAllNumbers(kinds)) return { sql: value, holds: { type: 'STRING' }, change: 'LONG_NUMBERS' };
  return { sql: `if(prefix(${value}, '"'), nullif(${decoded(value)}, ''), ${value})`, holds: 'TEXT' };
}

const isAllNumbers = (kinds: number): boolean => (kinds & ~NUMBER) === 0;
const decoded = (value: string): string => `json_extract_string(${value}, '$')`;

function exactType(kinds: number): 'BOOLEAN' | 'INTEGER' | 'FLOAT' | 'STRING' | undefined {
  if (kinds === BOOLEAN) return 'BOOLEAN';
  if (kinds === STRING || kinds === 0) return 'STRING';
  if (!isAllNumbers(kinds)) return undefined;
  if (kinds & FLOAT) return kinds & (PAST_DOUBLE | ROUNDED) ? undefined : 'FLOAT';
  return kinds & PAST_64_BITS ? undefined : 'INTEGER';
}

/** DuckDB's JSON functions would round them. */
const numeralsOf = (array: string): string =>
  String.raw`list_transform(regexp_extract_all(${array}, '[^\[\], ]+'), lambda e: nullif(e, 'null'))`;

function asList(kinds: number, value: string): JsonColumn | undefined {
  const exact = exactType(kinds);
  if (!exact && !isAllNumbers(kinds)) return undefined;
  const elementType = exact ?? 'STRING';
  return {
    sql: exact ? `from_json(${value}, '["${STORED_TYPE[exact]}"]')` : numeralsOf(value),
    holds: { type: 'LIST', elementType },
    change: exact ? undefined : 'LONG_NUMBERS',
  };
}

/** Only removes the spaces between tokens, since serializing it again would round long numbers. */
function asJson(value: string): JsonColumn {
  const sql = String.raw`regexp_replace(${value}, '("(?:[^"\\]|\\.)*")| +', '\1', 'g')`;
  return { sql, holds: { type: 'STRING' }, change: 'NESTED' };
}
