import { BODY, FILE, HEADER, NAMES, ROWS } from '../../../support/people.js';
import { readBothWays, readLargeFile, readTable } from '../../../support/read-table.js';

const lines = (count, line) =>
  Array.from({ length: count }, (_unused, index) => `${line(index + 1)}\n`).join('');
const NUMBERED = ['column_1', 'column_2', 'column_3'];

describe('short rows', () => {
  it('are padded though other rows end in an empty field', async () => {
    const read = await readBothWays(`id,n,note\n1,1,\n${lines(5, (id) => `${id},2`)}`);
    expect(read).toMatchObject({ rejected: [], codes: ['SHORT_ROWS_PADDED'] });
    expect(read.rows.at(-1)).toEqual([5, 2, null]);
  });

  it('are padded when they start after the sample', async () => {
    const read = await readBothWays(
      `id,n,note\n${lines(300, (id) => `${id},1,`)}${lines(300, (id) => `${id},2`)}`,
    );
    expect([read.rows.length, read.rejected, read.codes]).toEqual([600, [], ['SHORT_ROWS_PADDED']]);
  });

  it('are padded in a table of two columns', async () => {
    const { rows } = await readBothWays('id,note\n1,late\n2\n3\n4\n5,lost\n6,new\n');
    expect(rows.map(([, note]) => note)).toEqual(['late', null, null, null, 'lost', 'new']);
  });

  it('are rejected where the missing field is not the last', async () => {
    const read = await readBothWays(
      `id,n,note\n${lines(5, (id) => `${id},1,ok`)}${lines(5, (id) => `${id},ok`)}`,
    );
    expect([read.rows.length, read.rejected.length]).toEqual([5, 5]);
  });
});

describe('long rows', () => {
  it.each([4, 400])('add a column after %i rows', async (count) => {
    const read = await readBothWays(
      `id,shop\n${lines(count, (id) => `${id},York`)}${lines(8, (id) => `${id},Bath,9`)}`,
    );
    expect(read).toMatchObject({ names: ['id', 'shop', 'column_3'], rejected: [], codes: ['COLUMNS_ADDED'] });
    expect([read.rows[0], read.rows.at(-1)]).toEqual([
      [1, 'York', null],
      [8, 'Bath', 9],
    ]);
  });

  it('add a column for an optional field after a number', async () => {
    const { rows } = await readBothWays(
      `id,n\n${lines(9, (id) => `${id},2.5${id % 3 === 1 ? ',late' : ''}`)}`,
    );
    expect(rows.map((row) => row[2])).toEqual(['late', null, null, 'late', null, null, 'late', null, null]);
  });

  it('take their name from a later header', async () => {
    const read = await readBothWays(`${FILE}${FILE}name,age,score,city\nDi,5,1,Rome\n`);
    expect([read.names, read.rows.at(-1)]).toEqual([
      [...NAMES, 'city'],
      ['Di', 5, 1, 'Rome'],
    ]);
  });

  it.each([
    ['a number', 'id,amount\n1,950\n2,990\n3,1,200\n4,1,300\n5,2,400\n'],
    ['text', 'id,name,n\n1,Ann,1\n2,Bo,2\n3,Lee,B,3\n4,Wu,D,4\n5,Po,E,5\n'],
  ])('are rejected where a delimiter splits %s', async (_what, file) => {
    expect((await readBothWays(file)).rejected.map((row) => row.line)).toEqual([4, 5, 6]);
  });

  it('fail a strict read', async () => {
    await expect(readTable(`${FILE}${lines(5, () => 'Di,1,2,3')}`, { strict: true })).rejects.toMatchObject({
      code: 'MALFORMED_ROW',
    });
  });
});

it.each([
  ['city,price\nYork,2.5,a\nBath,3.5,b\nRome,1,c\n', 'city price column_3'],
  ['order_id,p,q\n7,a,1,x\n8,a,2,y\n9,b,3,z\n', 'order_id p q column_4'],
  ['p,q\n1,a,x\n2,a,y\n3,b,z\n', 'p q column_3'],
  ['date,p\n2024-01-01,1,2\n2024-01-02,3,4\n', 'date p column_3'],
  ['name,age\n1,Ann,31\n2,Bo,42\n3,Cy,27\n', 'column_1 name age'],
  ['"id","p"\n"1",7,1\n"2",8,1\n"3",9,1\n', 'column_1 id p'],
  ['mpg,cyl\nMazda,21,6\nVolvo,22.8,4\nFiat,30,4\n', 'column_1 mpg cyl'],
])('finds the field with no name in %j', async (file, names) => {
  const read = await readBothWays(file);
  expect([read.names.join(' '), read.codes]).toEqual([names, ['HEADER_TOO_SHORT']]);
});

describe('a file with no header', () => {
  it.each([
    ['codes', 'Lisbon,LIS,pt\nOslo,OSL,no\nRome,FCO,it\nLyon,LYS,fr\nBern,BRN,ch\n', 5],
    ['no number in its first row', 'Ann,cook,\nBo,vet,3\nCyd,baker,4\nDi,nurse,5\n', 4],
    ['lists', lines(4, (id) => `${id},Film ${id},a|b|c|d|e`), 4],
    ['one row with two numbers in sequence', '3,c,4\n', 1],
    ['one row', 'Ann,31,2024-01-01\n', 1],
  ])('keeps its first row: %s', async (_what, file, count) => {
    const read = await readBothWays(file);
    expect([read.names, read.rows.length, read.codes]).toEqual([NUMBERED, count, ['NO_HEADER']]);
  });

  it('gets a warning where nothing tells', async () => {
    const body = 'Rome,Italy\nOslo,Norway\nLisbon,Portugal\n';
    expect((await readBothWays(`Paris,France\n${body}`)).codes).toEqual(['AMBIGUOUS_HEADER']);
    expect((await readBothWays(',Paris\n2,Rome\n3,Oslo\n4,Lisbon\n')).codes).toEqual(['AMBIGUOUS_HEADER']);
    for (const header of ['City,Country', 'hauptstadt,staat'])
      expect(await readBothWays(`${header}\n${body}`)).toMatchObject({ names: header.split(','), codes: [] });
  });

  it('is not a header alone', async () => {
    await expect(readTable('land,2019,2020\n')).rejects.toMatchObject({ code: 'EMPTY_FILE' });
  });
});

it.each(['-,-,-', '-,-,%', '-,yrs,-', '-,-,furlongs', '–,–,–', '-,,-', 'text,-,-'])(
  'skips the unit row %s',
  async (units) => {
    expect(await readBothWays(`${HEADER}${units}\n${BODY}`)).toMatchObject({
      names: NAMES,
      rows: ROWS,
      codes: ['UNITS_SKIPPED'],
    });
  },
);

it('keeps a first row whose numbers are dashes', async () => {
  expect((await readBothWays(`${HEADER}Di,-,-\n${BODY}`)).rows[0]).toEqual(['Di', null, null]);
});

describe('lines in quotes', () => {
  const rows = [
    [1, 'York'],
    [2, 'Leeds, North'],
  ];
  it.each([
    ['all', '"id,shop"\n"1,York"\n"2,""Leeds, North"""\n'],
    ['all but the header', 'id,shop\n"1,York"\n"2,""Leeds, North"""\n'],
    ['those with quotes', 'id,shop\n1,York\n"2,""Leeds, North"""\n'],
    ['with spaces', '"id, shop"\n"1, York"\n"2, ""Leeds, North"""\n'],
    ['with semicolons', '"id;shop"\n"1;York"\n"2;Leeds, North"\n'],
    ['with empty cells after them', '"id,shop";;\n"1,York";;\n"2,""Leeds, North""";;\n'],
  ])('are split: %s', async (_what, file) => {
    expect(await readBothWays(file)).toMatchObject({ names: ['id', 'shop'], rows, rejected: [] });
  });

  it('stay whole under one name, or with the option', async () => {
    expect((await readBothWays('"point"\n"a,b"\n"c,d"\n')).rows).toEqual([['a,b'], ['c,d']]);
    expect(await readBothWays('"id,shop"\n"1,York"\n', { delimiter: 'none' })).toMatchObject({
      rows: [['1,York']],
      codes: [],
    });
  });
});

describe('quotes that do not pair up', () => {
  it('are text in a file with tabs', async () => {
    const titles = ['"Best buy', 'plain', '15"', '"Quoted"', '"Open', 'last'];
    const read = await readBothWays(`id\ttitle\n${lines(6, (id) => `${id}\t${titles[id - 1]}`)}`);
    expect([read.rows.map((row) => row[1]), read.codes]).toEqual([titles, ['STRAY_QUOTES']]);
  });

  const deep = `id,title,n\n${lines(60_000, (id) => `${id},a,1`)}1,"Best,1\n2,b,2\n3,15",3\n4,c,4\n`;

  it('swallow no row deep in a large file with tabs', async () => {
    const read = await readLargeFile(deep.replaceAll(',', '\t'));
    expect([read.rowCount, read.codes]).toEqual([60_004, ['STRAY_QUOTES']]);
  });

  it('get a warning between commas, where they are valid CSV', async () => {
    const read = await readLargeFile(deep);
    expect([read.rowCount, read.codes]).toEqual([60_002, ['ROWS_IN_QUOTES']]);
    expect(read.warnings[0].message).toMatch(/line 60002.*quote to none/);
  });

  it.each(['\t', ','])('leave real line breaks alone with %j', async (delimiter) => {
    const { rows } = await readBothWays('id,text\n1,"one\ntwo,three"\n2,b\n3,c\n'.replaceAll(',', delimiter));
    expect(rows[0]).toEqual([1, `one\ntwo${delimiter}three`]);
  });
});

describe('a quote that is open past the limit', () => {
  const limits = { lineBytes: 2 ** 20 };
  it.each(['a line of the cell', 'x,y,z', 'say ""hi""'])(
    'is too large if it closes, after lines of %j',
    async (line) => {
      const file = `${FILE}"${`${line}\n`.repeat(2 ** 22 / line.length)}",1,2\n${BODY}`;
      await expect(readTable(file, {}, { limits })).rejects.toMatchObject({
        code: 'TOO_LARGE',
        message: expect.stringMatching(/line 5\./),
      });
    },
  );

  it('costs one row if it is a stray one', async () => {
    const long = `${'x'.repeat(1000)},1,2\n`;
    const read = await readTable(`${FILE}"Di,1,2\n${long.repeat(3000)}Ed 6",1,2\n`, {}, { limits });
    expect([read.rows.length, read.rejected.map((row) => row.line)]).toEqual([3004, [5]]);
  });
});

describe('columns with only spaces between them', () => {
  it.each([
    ['aligned', 'name  age  score\nAnn    31    1.5\nBo     42   2.25\nCy     27      3\n', []],
    ['not aligned', 'name  age  score\nAnn  31  1.5\nBo  42  2.25\nCy  27  3\n', []],
    [
      'under a header that is a comment',
      `# made by a script\n# ${HEADER.replaceAll(',', ' ')}${BODY.replaceAll(',', '  ')}`,
      ['AMBIGUOUS_HEADER', 'TITLE_SKIPPED'],
    ],
    ['single', FILE.replaceAll(',', ' '), ['AMBIGUOUS_DELIMITER']],
    [
      'under a rule',
      'name  age  score\n----  ---  -----\nAnn    31    1.5\nBo     42   2.25\nCy     27      3\n',
      ['UNITS_SKIPPED'],
    ],
    [
      'under comments',
      '# by me, today\n# for you, all\nname  age  score\nAnn    31    1.5\nBo     42   2.25\nCy     27      3\n',
      ['TITLE_SKIPPED'],
    ],
    [
      'between a title and a note',
      'Staff of the firm\nname  age  score\nAnn    31    1.5\nBo     42   2.25\nCy     27      3\n\nSource: the registry of the firm\n',
      ['TITLE_SKIPPED', 'FOOTER_SKIPPED'],
    ],
  ])('are read: %s', async (_what, file, codes) => {
    expect(await readBothWays(file)).toMatchObject({ names: NAMES, rows: ROWS, codes });
  });

  it('keep spaces, commas and gaps in a table of fixed width', async () => {
    const read = await readBothWays(
      [
        'Full name     Born at            Unit price  Note',
        'Lee, Ann      2020-01-31 10:00     1,200.50  in stock',
        'Bo van Dijk                            3.00',
        'Cy, Jr        2021-02-28 11:30               gone',
        '',
      ].join('\n'),
    );
    expect(read).toMatchObject({
      names: ['Full name', 'Born at', 'Unit price', 'Note'],
      rows: [
        ['Lee, Ann', '2020-01-31T10:00:00', 1200.5, 'in stock'],
        ['Bo van Dijk', null, 3, null],
        ['Cy, Jr', '2021-02-28T11:30:00', null, 'gone'],
      ],
      codes: ['FIXED_WIDTH'],
    });
  });

  it('take longer values after the sample', async () => {
    const read = await readBothWays(
      `item          n\n${lines(300, () => 'a b           1')}a b c d  123456\n`,
    );
    expect(read.rows.at(-1)).toEqual(['a b c d', 123456]);
  });

  it('are cut at the given widths', async () => {
    const read = await readBothWays('001Ann 31\n002Bo  42\n', { columnWidths: [3, 4, 2], headerRow: 0 });
    expect(read).toMatchObject({
      rows: [
        ['001', 'Ann', 31],
        ['002', 'Bo', 42],
      ],
      codes: [],
    });
  });

  it.each([
    ['full name', ['Ann Lee', 'Bo Wu', 'Cy Po']],
    ['address', ['12 Main Street', '7 High Road', '9 Oak Lane']],
    ['Room number', ['Room 12', 'Room 14']],
    ['note', ['One.  Two', 'Three four.  Five', 'Six']],
    ['home phone number', ['020 7946 0000', '020 7946 0001']],
  ])('are not found in one column of %s', async (name, values) => {
    const { names, rows } = await readBothWays(`${name}\n${values.join('\n')}\n`);
    expect([names, rows.flat()]).toEqual([[name], values]);
  });
});

describe('stacked tables', () => {
  const SHOPS = 'shop,opened\nYork,2020-01-01\nBath,2021-01-01\n';
  it.each([
    ['a blank line', `${FILE}\n${SHOPS}`, 6],
    ['a title', `${FILE},,\nShops,,\nshop,opened,\nYork,2020-01-01,\nBath,2021-01-01,\n`, 7],
    ['nothing', `${FILE}name,born,city\nAnn,2020-01-01,Rome\nBo,2021-01-01,Oslo\n`, 5],
    ['a blank line, with the same types', `${FILE}\ncity,height,width\nRome,1,2\nOslo,3,4\n`, 6],
  ])('are kept apart by %s', async (_what, file, line) => {
    const read = await readBothWays(file);
    expect(read).toMatchObject({ names: NAMES, rows: ROWS, rejected: [], codes: ['OTHER_TABLES'] });
    expect(read.warnings[0].message).toContain(
      `another starts at line ${line}. To read another, set headerRow`,
    );
    expect(await readBothWays(file, { headerRow: line })).toMatchObject({ rows: { length: 2 }, codes: [] });
  });

  it('give the larger one, and name the other', async () => {
    const file = `${SHOPS}Rome,2022-01-01\n\n${HEADER}${BODY.repeat(3)}`;
    const read = await readBothWays(file);
    expect([read.names, read.rows.length, read.codes]).toEqual([NAMES, 9, ['OTHER_TABLES']]);
    expect((await readBothWays(file, { headerRow: 1 })).rows).toHaveLength(3);
  });

  it('are found after the sample, and in text', async () => {
    const read = await readBothWays(`${HEADER}${BODY.repeat(100)}\n${SHOPS}`);
    expect([read.rows.length, read.codes]).toEqual([300, ['OTHER_TABLES']]);
    const text = await readBothWays('name,job\nAnn,cook\nBo,vet\n\ncode,meaning\nvet,Heals animals\n');
    expect([text.rows.length, text.codes]).toEqual([2, ['OTHER_TABLES']]);
  });

  it('are one table where the header repeats, or a row only has words', async () => {
    expect((await readBothWays(`North\n${FILE}\nSouth\n${FILE}`)).rows).toEqual([...ROWS, ...ROWS]);
    expect((await readBothWays('name,dept\nAnn,IT\nBo,HR\n\nCy,Sales\nDi,IT\n')).rows).toHaveLength(4);
    expect((await readBothWays(`${FILE}\nDi,sick,away\n${BODY}`)).rows).toHaveLength(7);
  });
});
