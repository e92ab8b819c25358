// Values at the edges of each type, and an account of what they mean that uses neither DuckDB nor Assay.
import { tableOf } from '../support.js';

let state = 20_250_601;
const digits = (count) =>
  Array.from({ length: count }, () => 1 + ((state = (state * 48_271) % 2_147_483_647) % 9)).join('');
const some = (make) => Array.from({ length: 3 }, make);
const FRACTIONS = some(() => `${digits(2)}.${digits(2)}`);
const LONG_IDS = some(() => digits(18));

/** Each is [name, Assay's type, the SQL type, values as text]. The small ones make sure that not every pair is refused. */
const SCALARS = [
  ['booleans', 'BOOLEAN', 'BOOLEAN', ['true', 'false']],
  ['small integers', 'INTEGER', 'BIGINT', ['0', '1', '-7', '9007199254740992']],
  [
    'long integers',
    'INTEGER',
    'BIGINT',
    [
      '1',
      '9007199254740992',
      '9007199254740993',
      '4611686018427387904',
      '9223372036854775807',
      '-9223372036854775808',
      ...LONG_IDS,
    ],
  ],
  [
    'floats',
    'FLOAT',
    'DOUBLE',
    [
      '0',
      '1',
      '0.1',
      '0.30000000000000004',
      '9007199254740992',
      '4611686018427387904',
      '9223372036854775808',
      '1e36',
      '5e-324',
      '1.7976931348623157e308',
      'NaN',
      '-Infinity',
      ...FRACTIONS,
      ...LONG_IDS,
    ],
  ],
  ['cents', 'DECIMAL', 'DECIMAL(38, 2)', ['1.00', '0.10', '0.12', '-10.25', ...FRACTIONS]],
  [
    'huge decimals',
    'DECIMAL',
    'DECIMAL(38, 2)',
    ['1.00', `${'9'.repeat(36)}.99`, '9007199254740993.00', '9007199254740992.00', '9007199254740992.01'],
  ],
  [
    'fine decimals',
    'DECIMAL',
    'DECIMAL(38, 18)',
    [
      '1',
      '0.1',
      '0.123456',
      '0.100000000000000001',
      '0.30000000000000004',
      '-0.000000000000000001',
      `${digits(5)}.${digits(18)}`,
    ],
  ],
  [
    'tiny decimals',
    'DECIMAL',
    'DECIMAL(38, 37)',
    ['1', '0.1', `0.${'0'.repeat(30)}7`, `0.${'0'.repeat(22)}${digits(15)}`],
  ],
  ['text', 'STRING', 'VARCHAR', ['1', '1.4', '0.1', '9007199254740993', '0.123456']],
  ['dates', 'DATE', 'DATE', ['2024-01-31', '0001-01-01', '9999-12-31']],
  ['far dates', 'DATE', 'DATE', ['2024-01-31', '5000000-01-01']],
  [
    'timestamps',
    'TIMESTAMP',
    'TIMESTAMP',
    ['2024-01-31T00:00:00', '2024-01-31T00:00:00.000001', '9999-12-31T23:59:59.999999'],
  ],
  ['times', 'TIME', 'TIME', ['00:00:00', '23:59:59.999999']],
];

export const SAMPLES = [
  ...SCALARS.map(([name, type, sqlType, values]) => ({ name, type, sqlType, values })),
  ...SCALARS.filter(([name]) => /integers|floats|cents|fine|^dates|timestamps/.test(name)).map(
    ([name, type, sqlType, values]) => ({
      name: `lists of ${name}`,
      type: `${type}[]`,
      sqlType: `${sqlType}[]`,
      values: values.map((value) => [value, null]),
    }),
  ),
];

export const PAIRS = SAMPLES.flatMap((a, at) => SAMPLES.slice(at).map((b) => [a, b]));

/** A table of the sample's values as `v`, numbered as `n`. */
export function sampleTable(session, { type, sqlType, values }, last = '') {
  const rows = values.map(
    (value, n) =>
      `(${n}, CAST(${Array.isArray(value) ? `['${value[0]}', NULL]` : `'${value}'`} AS ${sqlType}))`,
  );
  return tableOf(session, `SELECT CAST(n AS BIGINT) AS n, v FROM (VALUES ${rows}${last}) t(n, v)`, {
    n: 'INTEGER',
    v: type,
  });
}

const UNIT = 10n ** 400n;

/** A number times 10^400. A FLOAT is its shortest digits, or from 2^53 on the integer that it is. */
function numberOf(text, type) {
  if (/^nan$/i.test(text)) return UNIT ** 3n;
  if (/inf/i.test(text)) return (text.startsWith('-') ? -1n : 1n) * UNIT ** 2n;
  if (type === 'FLOAT' && Math.abs(Number(text)) >= 2 ** 53) return BigInt(Number(text)) * UNIT;
  const [, whole, fraction = '', exponent = '0'] = /^(-?\d*)(?:\.(\d*))?(?:e(.+))?$/.exec(text);
  return BigInt(whole + fraction) * 10n ** BigInt(400 + Number(exponent) - fraction.length);
}

/** What a cell of this type means, as something that `===` and `<` compare. */
export function meaningOf(cell, type) {
  if (cell === null) return null;
  if (type.endsWith('[]')) {
    const items = Array.isArray(cell)
      ? cell
      : cell
          .slice(1, -1)
          .split(', ')
          .map((item) => (item === 'NULL' ? null : item.replaceAll("'", '')));
    return items.map((item) => meaningOf(item, type.slice(0, -2))).join();
  }
  const text = String(cell);
  if (['INTEGER', 'FLOAT', 'DECIMAL'].includes(type)) return numberOf(text, type);
  if (type !== 'DATE' && type !== 'TIMESTAMP') return text;
  const [day, time = '00:00:00'] = text.split(/[T ]/);
  return `${day.padStart(13, '0')} ${time}`;
}

export const typeOf = ({ type, elementType }) => (elementType ? `${elementType}[]` : type);

/** Checks that cells of a result mean what the sample's values do. As text, each is read back in its own type. */
export function expectUnchanged(cells, resultType, { type, values }) {
  const readAs = resultType.startsWith('STRING') ? type : resultType;
  expect(cells.map((cell) => String(meaningOf(cell, readAs)))).toEqual(
    values.map((value) => String(meaningOf(value, type))),
  );
}

export const kindOf = ({ type }) =>
  type.replace(/INTEGER|FLOAT|DECIMAL/, 'number').replace(/DATE|TIMESTAMP/, 'moment');

/** Whether the rule lets a job say that these two have no common type. */
export const mayBeRefused = (a, b) =>
  a !== b && kindOf(a) === kindOf(b) && /long|huge|fine|tiny|far/.test(a.name + b.name);
