import { formatTable } from '../src/output/table.js';
import { tableNamesIn } from '../src/sql-tables.js';

it('aligns wide characters, and fits a table to the screen', () => {
  const rows = [
    ['東京', 1, 'x'.repeat(50), 'last'],
    ['Rome', 20, null, 'last'],
  ];
  expect(formatTable(['city', 'n', 'note', 'more'], rows, 52).split('\n')).toEqual([
    'city   n  note',
    `────  ──  ${'─'.repeat(40)}`,
    `東京   1  ${'x'.repeat(39)}…`,
    'Rome  20',
    '… and 1 more column; pipe to less -S to see all',
  ]);
});

it.each([
  ['select a, b from t join u on 1 left join "my ""set""@2" AS v using (x)', ['t', 'u', 'my "set"@2']],
  ["SELECT `it's` FROM `my-set` JOIN u", ['my-set', 'u']],
  ['FROM a x, b, größe AS z WHERE c IN (SELECT d FROM e)', ['a', 'b', 'größe', 'e']],
  [`SELECT 'from text', "it's" -- from comment\n FROM /* from other */ real`, ['real']],
])('finds the tables of %s', (sql, names) => expect(tableNamesIn(sql)).toEqual(names));
