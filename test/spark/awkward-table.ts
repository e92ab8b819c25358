/** Names that mean something to one parser or another. */
export const ODD = {
  text: 'a `b`.c "d"',
  number: "it's ${env:HOME} \\n",
  date: 'Größe 日',
  meta: '_metadata',
};

const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

const COLUMNS = {
  id: 'range',
  kind: "['a', 'b', NULL, 'B', 'é', 'a', '😀', 'ｚ'][range % 8 + 1]",
  [ODD.text]: String.raw`['it''s', 'back\slash', '${'$'}{x}', NULL, '', 'line' || chr(10), 'nul' || chr(0)][range % 7 + 1]`,
  [ODD.number]: 'if(range % 5 = 0, NULL, ((range * 7919) % 101 - 30) / 7)',
  [ODD.date]: "if(range % 9 = 0, NULL, DATE '1500-02-27' + CAST(range * range * 97 AS INTEGER))",
  [ODD.meta]: 'range % 3',
  moment:
    "if(range % 4 = 0, NULL, TIMESTAMP '1969-12-31 23:59:59.5' + to_microseconds(range * 987654321987))",
  big: '[9007199254740993, -9223372036854775807, NULL, 9223372036854775807, 5][range % 5 + 1]',
  wild: "CAST(['nan', 'inf', '-inf', '-0.0', '1e16', '1.5e-5', '12345678.9', NULL, '0.0001', '1e300', '9223372036854775808'][range % 11 + 1] AS DOUBLE)",
  money: 'CAST(if(range % 6 = 0, NULL, range * 1.25 - 7) AS DECIMAL(12, 2))',
  flag: 'if(range % 7 = 0, NULL, range % 2 = 0)',
  numbers: '[[1, 2], [], NULL, [1, NULL], [NULL], [1, 2, 3]][range % 6 + 1]',
  words: "[['x'], ['y', 'z', NULL], NULL, []][range % 4 + 1]",
  numeral:
    "['12', ' 1,234.50 ', '(7)', '12%', '$5', '1e3', 'NA', 'x', '2F', '12.0', '-inf', '9223372036854775808', '1e999', '007', NULL, '+3', '4' || chr(10)][range % 17 + 1]",
  written: `['2024-02-29', '2023-02-29', '5 March 2021', 'Mar 5th, 2021 1:02 pm', '2020-01-01T10:00:00+05:30', '01/02/2020', '2020-1-2 3:04:05.678Z',
    '', 'never', NULL, '1500-02-28 00:00:00', '2020-01-01 24:00:00', '2020-01-01 10:61', '2020年3月4日'][range % 14 + 1]`,
  day_first: "['01/02/20', '31/12/70', '31/02/20', '1/2/68', NULL][range % 5 + 1]",
  answer: "['yes', 'F', ' true ', '2', NULL][range % 5 + 1]",
  pieces: "['1||2', 'None||3', '', NULL, '4||x', '5'][range % 6 + 1]",
  span: "['PT2H30M', 'P1DT1M', '-PT0.5S', 'pt1h', 'P', NULL, 'PT9223372036854775807H', 'PT1S' || chr(10)][range % 8 + 1]",
  code: "['01', '1', '7', 'A05', 'B991', '2F', NULL, 'zz'][range % 8 + 1]",
};

export const awkwardTable = (rowCount) =>
  `SELECT ${Object.entries(COLUMNS).map(([name, sql]) => `${sql} AS ${quoted(name)}`)} FROM range(${rowCount})`;
