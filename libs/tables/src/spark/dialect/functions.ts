import { notOnSpark } from '#contract';
import { plainRegex, regex, tryStrptime } from './patterns.js';
import { isList, listOf, sparkName, sparkText, type Term, textTerm } from './terms.js';

/** `isLenient` is true within `try`. */
type Translation = (args: Term[], isLenient: boolean) => Term | string;

const renamed =
  (name: string): Translation =>
  (args) =>
    `${name}(${listOf(args)})`;

const asDouble = (sql: string): Term => ({ sql, type: 'DOUBLE' });

function arithmetic(sign: string, lenientName: string): Translation {
  return (args, isLenient) => {
    const [left, right] = args;
    if (args.length === 1) return { sql: `(${sign} ${left.sql})`, type: left.type };
    if (right.type === 'DATE') return `datediff(${listOf(args)})`;
    const sql = isLenient ? `${lenientName}(${listOf(args)})` : `(${left.sql} ${sign} ${right.sql})`;
    return args.some(({ type }) => type === 'DOUBLE') ? asDouble(sql) : sql;
  };
}

/**
 * DuckDB's hash of an integer, so that a seed samples the same rows on both engines. Decimals let the product wrap
 * around.
 */
function murmurHash({ sql }: Term): Term {
  const folded = '(h ^ shiftrightunsigned(h, 32))';
  const product = `CAST(${folded} AS DECIMAL(19, 0)) * ${BigInt.asIntN(64, 0xd6e8feb86659fd93n)}BD`;
  const wrapped = `CAST(pmod(${product} + ${2n ** 63n}BD, ${2n ** 64n}BD) - ${2n ** 63n}BD AS BIGINT)`;
  return {
    sql: `aggregate(array(1, 2), CAST(${sql} AS BIGINT), (h, turn) -> ${wrapped}, h -> ${folded})`,
    type: 'UBIGINT',
  };
}

const FINITE_WITHIN: Record<string, ((value: string) => string) | undefined> = {
  DATE: (value) => `abs(unix_date(${value})) < ${2 ** 31 - 1}`,
  TIMESTAMP: (value) => `abs(unix_micros(${value})) < ${2n ** 63n - 1n}L`,
};
const SAME_IN_JSON = ['VARCHAR[]', 'BIGINT[]', 'BOOLEAN[]'];
const SAME_IN_SPARK = ['abs', 'contains', 'left', 'length', 'lower', 'nullif', 'replace', 'rpad'];

/** DuckDB's scalar functions that Assay's own SQL uses. */
export const FUNCTIONS: Record<string, Translation | undefined> = {
  ...Object.fromEntries(SAME_IN_SPARK.map((name) => [name, renamed(name)])),
  // A user's expression, which is Spark SQL already. The line break ends any comment.
  spark_sql: ([{ text }]) => `(${text}\n)`,
  error: renamed('raise_error'),

  '+': arithmetic('+', 'try_add'),
  '-': arithmetic('-', 'try_subtract'),
  '*': arithmetic('*', 'try_multiply'),
  '%': arithmetic('%', 'try_mod'),
  '/': ([left, right]) => asDouble(`try_divide(CAST(${left.sql} AS DOUBLE), ${right.sql})`),
  '//': ([{ sql }, by]) => `CAST((${sql} - ${sql} % ${by.sql}) / ${by.sql} AS DECIMAL(38, 0))`,
  '&': ([left, right]) => `(${left.sql} & ${right.sql})`,
  '>>': renamed('shiftrightunsigned'),
  xor: ([left, right]) => ({ sql: `(${left.sql} ^ ${right.sql})`, type: 'UBIGINT' }),
  hash: (args) =>
    /^U?BIGINT$|^INTEGER$/.test(args[0].type ?? '') ? murmurHash(args[0]) : `xxhash64(${listOf(args)})`,
  // It is only used before a cast to an integer, and Spark's cast truncates anyway.
  trunc: ([{ sql, type }]) => (type === 'DOUBLE' ? `nullif(${sql}, ${2 ** 63}D)` : sql),
  greatest: (args) => (args.length === 1 ? args[0] : `greatest(${listOf(args)})`),
  least: (args) => (args.length === 1 ? args[0] : `least(${listOf(args)})`),
  isfinite: ([{ sql, type = '' }]) => `(${FINITE_WITHIN[type]?.(sql) ?? `abs(${sql}) < double('inf')`})`,

  '||': (args) =>
    args.every(({ text }) => text !== undefined)
      ? textTerm(args.map(({ text }) => text).join(''))
      : { sql: `concat(${listOf(args)})`, type: 'VARCHAR', isConcatenated: true },
  chr: ([{ text }]) => textTerm(String.fromCharCode(Number(text))),
  prefix: renamed('startswith'),
  suffix: renamed('endswith'),
  printf: renamed('format_string'),
  strlen: renamed('octet_length'),
  string_split: ([{ sql }, separator]) => `split(${sql}, ${plainRegex(separator)}, -1)`,
  regexp_matches: ([{ sql }, pattern, options]) => `regexp_like(${sql}, ${regex(pattern, options)})`,
  regexp_full_match: ([{ sql }, pattern, options]) => `regexp_like(${sql}, ${regex(pattern, options, true)})`,
  regexp_replace: ([{ sql }, pattern, by]) =>
    `regexp_replace(${sql}, ${regex(pattern, undefined)}, ${by.sql})`,
  regexp_extract: ([{ sql }, pattern, ...rest]) => {
    const [groups, options] = [rest.at(0), rest.at(1)];
    const group = (index: number | string): string =>
      `regexp_extract(${sql}, ${regex(pattern, options)}, ${index})`;
    const members = groups?.items?.map((name, at) => `${name.sql}, ${group(at + 1)}`);
    return members ? `named_struct(${members.join(', ')})` : group(groups?.sql ?? 0);
  },
  to_json: ([value]) => {
    if (!isList(value)) return `regexp_extract(to_json(array(${value.sql})), '(?s)^.(.*).$', 1)`;
    if (SAME_IN_JSON.includes(value.type ?? '')) return `to_json(${value.sql})`;
    throw notOnSpark('a LIST of this type as text');
  },

  epoch_us: renamed('unix_micros'),
  make_timestamp: renamed('timestamp_micros'),
  to_minutes: ([{ sql }]) => `make_dt_interval(0, 0, ${sql})`,
  try_strptime: ([value, format]) => tryStrptime(value, format),

  list_value: (items) => ({ sql: `array(${listOf(items)})`, items }),
  len: ([{ sql }]) => `CAST(size(${sql}) AS BIGINT)`,
  range: ([{ sql }]) => `IF(${sql} > 0, sequence(0L, ${sql} - 1), array())`,
  list_filter: renamed('filter'),
  list_max: renamed('array_max'),
  list_position: (args) => `nullif(array_position(${listOf(args)}), 0)`,
  list_sort: renamed('sort_array'),
  list_transform: renamed('transform'),
  struct_extract: ([{ sql }, { text = '' }]) => `${sql}.${sparkName(text)}`,
  struct_pack: (args) =>
    `named_struct(${args.map(({ sql, alias = '' }) => `${sparkText(alias)}, ${sql}`).join(', ')})`,
  enum_code: ([code]) => code,
};
