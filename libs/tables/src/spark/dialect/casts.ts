import { notOnSpark } from '#contract';
import type { TypeNode } from './syntax.js';
import { isList, sparkText, type Term } from './terms.js';

// Times are in UTC on both sides. Spark's usual TIMESTAMP is the one that all its functions take.
const SPARK_TYPES: Record<string, string | undefined> = {
  BOOLEAN: 'BOOLEAN',
  INTEGER: 'INT',
  BIGINT: 'BIGINT',
  UBIGINT: 'BIGINT',
  HUGEINT: 'DECIMAL(38, 0)',
  DOUBLE: 'DOUBLE',
  VARCHAR: 'STRING',
  DATE: 'DATE',
  TIMESTAMP: 'TIMESTAMP_LTZ',
  'TIMESTAMP WITH TIME ZONE': 'TIMESTAMP_LTZ',
};
const HALF = 2 ** 42;

export function typeName({ id, type_info: info }: TypeNode): string {
  if (info?.child_type) return `${typeName(info.child_type)}[]`;
  return id === 'DECIMAL' ? `DECIMAL(${info?.width}, ${info?.scale ?? 0})` : id;
}

export function sparkType(type: string): string {
  if (type.endsWith('[]')) return `ARRAY<${sparkType(type.slice(0, -2))}>`;
  const known = type.startsWith('DECIMAL') ? type : SPARK_TYPES[type];
  if (known) return known;
  throw notOnSpark(`the type ${type}`);
}

/** As DuckDB would cast it. */
export function cast(value: Term, type: string, isLenient: boolean = false): Term {
  return value.type === type ? value : { sql: castSql(value, type, isLenient), type };
}

function castSql(value: Term, type: string, isLenient: boolean): string {
  const { sql, type: from, text } = value;
  const plain = (of: string, to: string = type): string =>
    `${isLenient ? 'TRY_CAST' : 'CAST'}(${of} AS ${sparkType(to)})`;
  if (type.endsWith('[]')) {
    if (text !== undefined)
      return plain(text === '[]' ? 'array()' : `split(${sparkText(text.slice(1, -1))}, ',')`);
    if (from !== 'DOUBLE[]' || type !== 'VARCHAR[]') return plain(sql);
    return `transform(${sql}, item -> ${floatText('item')})`;
  }
  if (isList(value)) throw notOnSpark('a LIST as text');
  if (from === 'DOUBLE') {
    if (type === 'VARCHAR') return floatText(sql);
    if (type === 'HUGEINT') return plain(exactInteger(`rint(${sql})`));
    // Spark would cut the fraction off, and take 2^63 for the largest BIGINT.
    if (type === 'INTEGER' || type === 'BIGINT') return plain(`rint(nullif(${sql}, ${2 ** 63}D))`);
  }
  // Spark takes no point in a whole number, has no 24:00, and reads "2F" as Java does.
  if (value.isConcatenated && type === 'BIGINT') return plain(plain(sql, 'HUGEINT'));
  if (value.isConcatenated && type === 'TIMESTAMP') {
    const midnight = `${plain("replace(t, ' 24:', ' 00:')")} + INTERVAL 1 DAY`;
    return `transform(array(${sql}), t -> IF(regexp_like(t, ' 24:00:00[.0]*$'), ${midnight}, ${plain('t')}))[0]`;
  }
  if (from === 'VARCHAR' && type === 'DOUBLE' && isLenient)
    return plain(`regexp_replace(${sql}, ${sparkText('(?i)[\\d.][df]\\s*$')}, '?')`);
  return plain(sql);
}

/** Spark's own cast goes through 17 digits of text. */
function exactInteger(whole: string): string {
  const high = `floor(${whole} / ${HALF}D)`;
  return `(CAST(${high} AS DECIMAL(20, 0)) * ${HALF} + CAST(${whole} - ${high} * ${HALF}D AS BIGINT))`;
}

/** Java writes 1.0E7 and NaN, where DuckDB writes 10000000.0 and nan. */
function floatText(value: string): string {
  const replaced = (text: string, pattern: string, by: string): string =>
    `regexp_replace(${text}, ${sparkText(pattern)}, ${sparkText(by)})`;
  const fixed = replaced('CAST(CAST(x AS DECIMAL(38, 21)) AS STRING)', '(\\.\\d+?)0*$', '$1');
  const signed = replaced(replaced('CAST(x AS STRING)', '(?:\\.0)?E', 'e'), 'e(\\d)', 'e+$1');
  const scientific = `lower(replace(${replaced(signed, 'e([-+])(\\d)$', 'e$10$2')}, 'Infinity', 'inf'))`;
  return `transform(array(${value}), x -> IF(abs(x) >= 1e-4D AND abs(x) < 1e16D, ${fixed}, ${scientific}))[0]`;
}
