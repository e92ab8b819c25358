import { CELL, listOf, WORD } from '../src/forms/text-formats.js';
import { andConditions, conditionOf } from '../src/rows/condition.js';
import { tablesInSql } from '../src/sql/tables-in-sql.js';
import { shortCellText } from '../src/text/cells.js';
import { formatNumber, formatShare, formatTick } from '../src/text/numbers.js';

it.each([
  [1234567.89, '1,234,568'],
  [2024, '2024'],
  [0.99996, '0.99996'],
  [0.00001234, '1.234e-5'],
  [-0, '0'],
  [1 / 3, '0.3333'],
])('rounds %d to %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

it('never rounds to 0% or 100%, or two ticks to the same label', () => {
  expect([0, 0.0001, 0.5, 0.9999, 1].map(formatShare)).toEqual(['0%', '<0.1%', '50%', '>99.9%', '100%']);
  expect([250_000, 250_010].map(formatTick)).toEqual(['250K', '250,010']);
});

it('marks a cell that it truncates, and leaves whole numbers and text whole', () => {
  const cells = [2 / 3, 0.000012345678912, 512.3292, '9007199254740993', ''];
  expect(cells.map(shortCellText)).toEqual([
    '0.666666…',
    '0.0000123456…',
    '512.3292',
    '9007199254740993',
    '""',
  ]);
});

it('reads lists back as it writes them', () => {
  const cells = [1.5, '1.5', 'a, b', 'say "hi"', '', true, '007', '-Infinity'];
  expect(listOf(CELL).read(listOf(CELL).write(cells))).toEqual(cells);
  expect(listOf(WORD).read('-200, n.d.,')).toEqual(['-200', 'n.d.']);
});

it('quotes names and values in a filter, and keeps an OR together', () => {
  const condition = conditionOf({ name: 'order', type: 'STRING' }, '≠', "it's");
  expect(andConditions('a OR b', condition)).toBe(`(a OR b) AND "order" <> 'it''s'`);
});

it.each([
  ['SELECT a, b FROM t, "u@2" v JOIN w ON x = y ORDER BY c, d', ['t', 'u@2', 'w']],
  ["SELECT 'from no' -- from neither\nFROM (SELECT a, b FROM inside) s, after", ['inside', 'after']],
  ['FROM "say ""hi""" SELECT f(a, b)', ['say "hi"']],
])('finds the tables of %s', (sql, tables) => {
  expect(tablesInSql(sql)).toEqual(tables);
});
