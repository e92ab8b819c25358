import * as sheetjs from '@e965/xlsx';
import { readTable } from '../../../support/read-table.js';

function workbookOf(sheets, merges = '') {
  const book = sheetjs.utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    const ranges = merges.split(' ').filter(Boolean).map(sheetjs.utils.decode_range);
    sheetjs.utils.book_append_sheet(book, { ...sheetjs.utils.aoa_to_sheet(rows), '!merges': ranges }, name);
  }
  return sheetjs.write(book, { type: 'buffer', bookType: 'xlsx' });
}

const DATA = [['id', 'shop', 'amount'], ...Array.from({ length: 80 }, (_, n) => [n, `s${n}`, n / 2])];
const chosenOf = async (sheets) => (await readTable(workbookOf(sheets))).file.sheet;

it.each([
  ['A', [['Annual report']]],
  ['A', [['Shop survey'], ['Confidential'], ['March']]],
  ['A', [['Shop survey'], [], ['Author', 'Ann'], ['Published', 2024], ['Rows', 80]]],
  [
    'A',
    [
      ['Client:', 'Acme'],
      ['Year:', 2024],
      ['Wave:', 3],
      ['Sample:', 1200],
    ],
  ],
  [
    'A',
    [
      ['Tab', 'What it has', 'Owner'],
      ['B', 'Sales of each shop', 'Ann'],
    ],
  ],
  [
    'A',
    [
      ['Field', 'Type', 'Meaning'],
      ['id', 'int', 'Key'],
      ['shop', 'text', 'Name'],
      ['amount', 'float', 'Euros'],
    ],
  ],
  ['A', Array.from({ length: 30 }, (_, n) => [`Read this remark number ${n} with care.`])],
  [
    'Contents',
    [
      ['No', 'Table'],
      [1, 'Sales by shop'],
      [2, 'Sales by day'],
    ],
  ],
  [
    'Read me',
    [
      ['Topic', 'Text', 'See'],
      ['Scope', 'All shops', 'p. 2'],
      ['Unit', 'Euros', 'p. 3'],
    ],
  ],
  [
    'A',
    [
      ['Survey', 'Shops 2024'],
      ['Firm', 'Acme'],
      ['Respondents', 120],
      ['Method', 'Phone'],
    ],
  ],
  ['A', ['Welcome', 'Version 2', 'Internal', 'Finance', 'Draft', 'Acme Ltd', 'London'].map((line) => [line])],
])('passes over a first sheet %s of %j', async (name, rows) => {
  expect(await chosenOf({ [name]: rows, B: DATA, C: DATA })).toBe('B');
});

it.each([
  [
    'A',
    [
      ['shop', 'total'],
      ['a', 1],
    ],
  ],
  [
    'A',
    [
      ['name', 'city'],
      ['Ann', 'Oslo'],
      ['Bo', 'Rome'],
    ],
  ],
  ['A', [['email'], ...Array.from({ length: 9 }, (_, n) => [`p${n}@example.org`])]],
  ['A', [['n'], [1], [2]]],
  ['A', [['Sales'], ['In euros'], [], ['shop', 'q1', 'q2'], ['a', 1, 2], ['b', 3, 4], [], ['Source: us']]],
  [
    'Summary',
    [
      ['sheet', 'total'],
      ['B', 10],
      ['C', 20],
    ],
  ],
  ['Notes', DATA],
  [
    'A',
    [
      ['name', 'score'],
      ['Ann', 1],
      ['Bo', 'absent'],
      ['Cy', 3],
    ],
  ],
])('keeps a first sheet %s that is a table, however small: %#', async (name, rows) => {
  expect(await chosenOf({ [name]: rows, B: DATA, C: DATA })).toBe(name);
});

it('passes over several sheets of notes, but keeps the first if all are notes', async () => {
  const notes = {
    Cover: [['Report'], ['Draft']],
    Notes: [['These figures are only provisional.'], ['They may change next year too.']],
  };
  expect(await chosenOf({ ...notes, Sales: DATA.slice(0, 3) })).toBe('Sales');
  expect(await chosenOf(notes)).toBe('Cover');
});

it('passes over a lookup list after a cover, but not over a smaller table', async () => {
  const Cover = [['Report'], ['Draft']];
  expect(
    await chosenOf({
      Cover,
      A: [
        ['code', 'name'],
        ['N', 'North'],
        ['S', 'South'],
      ],
      B: DATA,
    }),
  ).toBe('B');
  expect(await chosenOf({ Cover, A: DATA.slice(0, 4), B: DATA })).toBe('A');
});

it.each([
  [
    'as pandas writes a pivot table',
    [
      [null, null, 'cost', null, 'sales'],
      [null, 'year', 2022, 2023, 2022, 2023],
      ['region', 'shop'],
      ['N', 'a', 1, 2, 3, 4],
      [null, 'b', 5, 6, 7, 8],
    ],
    'C1:D1 E1:F1 A4:A5',
    {
      names: ['region', 'shop', 'cost 2022', 'cost 2023', 'sales 2022', 'sales 2023'],
      rows: [
        ['N', 'a', 1, 2, 3, 4],
        ['N', 'b', 5, 6, 7, 8],
      ],
    },
  ],
  [
    'above text only',
    [
      ['team', 'city', 'lead'],
      [null, null, 'first', 'last'],
      ['a', 'Oslo', 'Ann', 'Ek'],
      ['b', 'Rome', 'Bo', 'Re'],
    ],
    'A1:A2 B1:B2 C1:D1',
    {
      names: ['team', 'city', 'first', 'last'],
      rows: [
        ['a', 'Oslo', 'Ann', 'Ek'],
        ['b', 'Rome', 'Bo', 'Re'],
      ],
    },
  ],
  [
    'of one row',
    [
      ['n', 'name'],
      [1, 'Ann', 'Ek'],
      [2, 'Bo', 'Re'],
    ],
    'B1:C1',
    {
      rows: [
        [1, 'Ann', 'Ek'],
        [2, 'Bo', 'Re'],
      ],
    },
  ],
])('reads a merged header %s', async (_, rows, merges, expected) => {
  expect(await readTable(workbookOf({ S: rows }, merges))).toMatchObject(expected);
});

describe('merged cells', () => {
  const rowsOf = async (rows, merges) => (await readTable(workbookOf({ S: rows }, merges))).rows;

  it('do not spread a heading or a remark into columns of numbers', async () => {
    const rows = [['shop', 'q1', 'q2'], ['a', 1, 2], ['Abroad'], ['b', 3, 4], ['All', null, 6], ['c', 5, 6]];
    expect(await rowsOf(rows, 'A3:C3 A5:B5')).toEqual([
      ['a', 1, 2],
      ['Abroad', null, null],
      ['b', 3, 4],
      ['All', null, 6],
      ['c', 5, 6],
    ]);
  });

  it('add no rows or columns where every cell is two high and two wide', async () => {
    const rows = [['shop', null, 'n'], ['a', null, 1], [], ['b', null, 2], []];
    expect(await rowsOf(rows, 'A1:B1 C1:D1 A2:B3 C2:D3 A4:B5 C4:D5')).toEqual([
      ['a', 1],
      ['b', 2],
    ]);
  });

  it('repeat an id but not a total, even one with a hidden copy', async () => {
    const rows = [
      ['item', 'OrderId', 'order total'],
      ['a', 7, 30],
      ['b', null, 30],
      ['c', 8, 5],
    ];
    expect(await rowsOf(rows, 'B2:B3 C2:C3')).toEqual([
      ['a', 7, 30],
      ['b', 7, null],
      ['c', 8, 5],
    ]);
  });

  it('are filled throughout a long sheet', async () => {
    const rows = Array.from({ length: 9000 }, (_, n) => [n % 3 === 0 ? `g${n / 3}` : null, n]);
    const merges = Array.from({ length: 3000 }, (_, n) => `A${3 * n + 2}:A${3 * n + 4}`).join(' ');
    expect(await rowsOf([['group', 'n'], ...rows], merges)).toEqual(
      rows.map(([, n]) => [`g${Math.floor(n / 3)}`, n]),
    );
  });
});
