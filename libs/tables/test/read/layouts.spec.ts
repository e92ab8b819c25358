import { readBothWays, readTable } from './read-table.js';

const NAMES = ['name', 'age', 'score'];
const ROWS = [
  ['Ann', 31, 1.5],
  ['Bo', 42, 2.25],
  ['Cy', 27, 3],
];
const HEADER = 'name,age,score\n';
const BODY = 'Ann,31,1.5\nBo,42,2.25\nCy,27,3\n';
const FILE = HEADER + BODY;

describe('the same table', () => {
  it.each([
    ['plain', FILE, []],
    ['a byte-order mark', `\ufeff${FILE}`, []],
    ['UTF-16', Buffer.from(`\ufeff${FILE}`, 'utf16le'), []],
    ['CRLF', FILE.replaceAll('\n', '\r\n'), []],
    ['CR', FILE.replaceAll('\n', '\r'), []],
    ['mixed line ends', FILE.replace('\n', '\r\n').replace('5\n', '5\r'), []],
    ['no last line end', FILE.trim(), []],
    ...[';', '\t', '|', ', ', ' | '].map((mark) => [
      `the separator ${JSON.stringify(mark)}`,
      FILE.replaceAll(',', mark),
      [],
    ]),
    ['spaces in the rows only', HEADER + BODY.replaceAll(',', ', '), []],
    ['decimal commas', FILE.replaceAll(',', ';').replaceAll('.', ','), []],
    ['sep=', `sep=:\n${FILE.replaceAll(',', ':')}`, []],
    ['quotes', FILE.replace(/[^,\n]+/g, '"$&"'), []],
    ['single quotes', FILE.replace(/[^,\n]+/g, "'$&'"), []],
    ['spaces before quotes', FILE.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ', '), []],
    ['blank rows', `\n${HEADER}\n${BODY.replace('\n', '\n,,\n  \n')}\n,,\n`, []],
    ['a trailing separator', FILE.replaceAll('\n', ',\n'), []],
    ['trailing separators in the rows only', HEADER + BODY.replaceAll('\n', ',,\n'), []],
    ['a trailing separator in the header only', HEADER.replace('\n', ',\n') + BODY, []],
    ['an empty first column', FILE.replace(/^(?=.)/gm, ','), []],
    ['a title', `Staff\n${FILE}`, ['TITLE_SKIPPED']],
    ['a padded title', `Staff list,,\n,,\n${FILE}`, ['TITLE_SKIPPED']],
    ['a title with commas', `Staff, by age, 2024\n\n${FILE}`, ['TITLE_SKIPPED']],
    ['a title with many commas', `Staff, pupils, parents, and others, by age\n${FILE}`, ['TITLE_SKIPPED']],
    ['comments', `# made: today, at noon, by me\n# by: a tool\n${FILE}`, ['TITLE_SKIPPED']],
    ['details', `Report,Staff\nYear,2024\n\n${FILE}`, ['TITLE_SKIPPED']],
    ['details with no gap', `Report,Staff\nYear,2024\n${FILE}`, ['TITLE_SKIPPED']],
    ['group labels', `,Measures,\n${FILE}`, ['TITLE_SKIPPED']],
    ['units', `${HEADER},years,pts\n${BODY}`, ['UNITS_SKIPPED']],
    ['one unit', `${HEADER}-,(a),-\n${BODY}`, ['UNITS_SKIPPED']],
    ['descriptions', `${HEADER}Full name,Age last birthday,Test result\n${BODY}`, ['UNITS_SKIPPED']],
    ['a footnote', `${FILE}Source: the registry\n`, ['FOOTER_SKIPPED']],
    ['padded footnotes', `${FILE},,\nProvisional,,\n"Ages are\nrounded",,\n`, ['FOOTER_SKIPPED']],
    [
      'a footnote with commas',
      `${FILE}\nFigures are rounded, weighted, late, and provisional\n`,
      ['FOOTER_SKIPPED'],
    ],
    ['a row count', `${FILE}(3 rows)\n`, ['FOOTER_SKIPPED']],
    ['a code fence', `\`\`\`csv\n${FILE}\`\`\`\n`, ['TITLE_SKIPPED', 'FOOTER_SKIPPED']],
    ['a repeated header', FILE.replace('Bo', `${HEADER}Bo`), ['REPEATED_HEADER_SKIPPED']],
  ])('with %s', async (_what, file, codes) => {
    expect(await readBothWays(file)).toMatchObject({ names: NAMES, rows: ROWS, codes });
  });
});

it('reports what it detected and skipped', async () => {
  const { file } = await readTable(
    `Staff\n\n${HEADER.replaceAll(',', ';')};years;pts\n${BODY.replaceAll(',', ';')}\nSource: us\n`,
  );
  expect(file).toMatchObject({
    format: 'CSV',
    encoding: 'utf-8',
    delimiter: ';',
    headerRow: 3,
    dataRow: 5,
    rowCount: 3,
  });
  expect(file.skipped).toEqual([
    { kind: 'TITLE', firstLine: 1, count: 1, text: ['Staff'] },
    { kind: 'BLANK', firstLine: 2, count: 2, text: [] },
    { kind: 'UNITS', firstLine: 4, count: 1, text: [';years;pts'] },
    { kind: 'FOOTER', firstLine: 9, count: 1, text: ['Source: us'] },
  ]);
});

describe('data that looks like clutter', () => {
  it.each([
    ['a word in the first row', `${HEADER}Di,unknown,1\n${BODY}`, 4],
    ['one word twice in the first row', `${HEADER}Di,absent,absent\n${BODY}`, 4],
    ['an empty first row', `${HEADER}Di,,\n${BODY}`, 4],
    ['an empty last row', `${FILE}Di,,\n`, 4],
    ['an empty last row with a long name', `${FILE}The Isle of Man,,\n`, 4],
    ['an empty last row after an id', 'id,a,b\n1,2,3\n4,5,6\n7,,\n', 3],
    ['colours', 'colour,n\n#fff,1\n#000,2\n#abc,\n', 3],
    ['only text', 'city,country\nOslo,Norway\nRome,\nLyon,France\n', 3],
    ['a sparse first row with no header', '5,,,\n1,2,3,4\n6,7,8,10\n', 3],
  ])('stays: %s', async (_what, file, count) => {
    expect((await readBothWays(file)).rows).toHaveLength(count);
  });
});

describe('names', () => {
  it.each([
    ['a,a,A,a_2\n1,2,3,4\n', ['a', 'a_3', 'A_4', 'a_2'], ['COLUMN_RENAMED']],
    [',x, y \n0,1,2\n1,3,4\n', ['column_1', 'x', 'y'], []],
    ['"Total\n(net)",b\n1,2\n', ['Total (net)', 'b'], []],
    ['#id,name\n1,a\n2,b\n', ['#id', 'name'], []],
    [BODY, ['column_1', 'column_2', 'column_3'], ['NO_HEADER']],
    ['1,2,3\n4,5,6\n', ['column_1', 'column_2', 'column_3'], ['NO_HEADER']],
    ['x,p,q\ny,p,r\nx,s,q\n', ['column_1', 'column_2', 'column_3'], ['NO_HEADER']],
    ['land,2019,2020\nA,5,7\nB,1.5,2\n', ['land', '2019', '2020'], ['NUMERIC_HEADER']],
    ['A,2019,5\nB,2020,7\n', ['column_1', 'column_2', 'column_3'], ['NO_HEADER']],
    ['land,1/22/20,1/23/20\nA,5,7\nB,1,2\n', ['land', '1/22/20', '1/23/20'], []],
    ['x,y\nr1,1,2\nr2,3,4\n', ['column_1', 'x', 'y'], ['HEADER_TOO_SHORT']],
    [
      'id,men,,women,\n,n,%,n,%\na,1,2,3,4\nb,5,6,7,9\n',
      ['id', 'men n', 'men %', 'women n', 'women %'],
      ['MULTI_ROW_HEADER'],
    ],
    [
      ',2019,,2020,\nid,n,pct,n,pct\na,1,2,3,4\nb,5,6,7,9\n',
      ['id', '2019 n', '2019 pct', '2020 n', '2020 pct'],
      ['MULTI_ROW_HEADER'],
    ],
  ])('of %j', async (file, names, codes) => {
    expect(await readBothWays(file)).toMatchObject({ names, codes });
  });
});

describe('delimiters', () => {
  it.each([
    [
      'a;b\n1,5;2,5\n3,5;4,5\n',
      [
        [1.5, 2.5],
        [3.5, 4.5],
      ],
    ],
    [
      '1,5;2,5\n3,5;4,5\n',
      [
        [1.5, 2.5],
        [3.5, 4.5],
      ],
    ],
    [
      'id,tags\n1,a|b|c\n2,d|e|f\n',
      [
        [1, 'a|b|c'],
        [2, 'd|e|f'],
      ],
    ],
    [
      'id,note\n1,a;b\n2,c;d\n',
      [
        [1, 'a;b'],
        [2, 'c;d'],
      ],
    ],
    ['id\tplace, state\n1\tRome, GA\n', [[1, 'Rome, GA']]],
    ['amount\n1,5\n2,25\n3\n', [[1.5], [2.25], [3]]],
    ['name\nSmith, Jo\nDoe, Al\n', [['Smith, Jo'], ['Doe, Al']]],
    ['x\n1\n""\n3\n', [[1], [null], [3]]],
    [
      'a,b\n"x\r\ny","say ""hi"""\n5\'2",z\n',
      [
        ['x\r\ny', 'say "hi"'],
        ['5\'2"', 'z'],
      ],
    ],
    [
      'a,b\n"say \\"hi\\", you",1\n"C:\\\\",2\n',
      [
        ['say "hi", you', 1],
        ['C:\\', 2],
      ],
    ],
    [
      'a,b\n"C:\\",1\n"D:\\",2\n',
      [
        ['C:\\', 1],
        ['D:\\', 2],
      ],
    ],
  ])('in %j', async (file, rows) => {
    expect((await readBothWays(file)).rows).toEqual(rows);
  });

  it('warns of one column that looks like several, and takes the option', async () => {
    const file = 'a  b\n1  "x y"\n 2 z\n';
    expect((await readTable('a b\n1 2\n3 4\n')).codes).toContain('ONE_COLUMN');
    expect((await readTable(file, { delimiter: ' ' })).rows).toEqual([
      [1, 'x y'],
      [2, 'z'],
    ]);
    expect((await readTable('a::b\n1::"x::y"\n', { delimiter: '::' })).rows).toEqual([[1, 'x::y']]);
  });
});

describe('options', () => {
  it('overrule each guess about rows', async () => {
    expect(await readBothWays(BODY, { headerRow: 1 })).toMatchObject({
      names: ['Ann', '31', '1.5'],
      codes: [],
    });
    expect((await readBothWays(FILE, { headerRow: 0 })).rows).toHaveLength(4);
    expect(await readBothWays(`${'junk,1,2\n'.repeat(500)}${FILE}`, { headerRow: 501 })).toMatchObject({
      rows: ROWS,
      codes: [],
    });
    expect(await readBothWays(FILE, { dataRow: 3, skipFooter: 1 })).toMatchObject({
      names: NAMES,
      rows: [ROWS[1]],
      codes: [],
    });
    expect((await readBothWays(`${HEADER},years,pts\n${BODY}`, { dataRow: 2 })).rows).toHaveLength(4);
    expect((await readBothWays(`${FILE}\nNote: x,,\n`, { skipFooter: 0 })).rows).toHaveLength(4);
    expect((await readBothWays('a,b\n"x,1\n', { quote: 'none' })).rows).toEqual([['"x', 1]]);
    await expect(readTable(FILE, { headerRow: 9 })).rejects.toMatchObject({ code: 'INVALID_PARAMETER' });
  });

  it.each([
    ['labelled', 'Total,100,6.75'],
    ['that only adds up', 'الإجمالي,100,6.75'],
  ])('are named for a total row %s', async (_what, total) => {
    const file = `${FILE}${total}\nSource: us\n`;
    const { warnings } = await readBothWays(file);
    expect(warnings.at(-1)).toEqual({
      code: 'TOTAL_ROW',
      message: expect.stringMatching(/row 4.*skipFooter to 2/),
    });
    expect(await readBothWays(file, { skipFooter: 2 })).toMatchObject({ rows: ROWS, codes: [] });
  });

  it('see no total in a film’s title', async () => {
    expect((await readBothWays(`${FILE}Total Recall,5,1\n`)).codes).toEqual([]);
  });
});

describe('malformed rows', () => {
  const file = `${HEADER}"Ann\nLee",31,1.5\nBo,42\nCy,27,3\nDi,1,2,3\n"Ed,5,1\nFay,6,1\n"Gus",7,1\nHal, Jr,8,\nIo,9`;

  it('are set aside with their line and reason', async () => {
    const read = await readBothWays(file);
    expect(read.rows.map((row) => row[0])).toEqual(['Ann\nLee', 'Cy', 'Fay', 'Gus']);
    expect(read.rejected.map(({ line, reason, text }) => [line, reason, text])).toEqual([
      [4, 'Expected 3 fields, found 2.', 'Bo,42'],
      [6, 'Expected 3 fields, found 4.', 'Di,1,2,3'],
      [7, 'A quote is opened and never closed.', '"Ed,5,1'],
      [10, 'Expected 3 fields, found 4.', 'Hal, Jr,8,'],
      [11, 'Expected 3 fields, found 2.', 'Io,9'],
    ]);
    expect(read.warnings).toEqual([
      { code: 'ROWS_REJECTED', message: expect.stringMatching(/^5 malformed rows.*line 4/) },
    ]);
  });

  it('fail a strict read at the first', async () => {
    await expect(readTable(file, { strict: true })).rejects.toMatchObject({
      code: 'MALFORMED_ROW',
      message: expect.stringMatching(/line 4\./),
    });
  });

  it.each([
    ['Zed,1', 1],
    ['Zed,1,2,', 1],
    ['"Zed,1,2', 1],
    [',,', 0],
    [HEADER.trim(), 0],
  ])('are found deep in a large file: %s', async (line, rejected) => {
    const read = await readTable(
      `${HEADER}${BODY.repeat(15_000)}${line}\n${BODY}`,
      {},
      { smallFileBytes: 0 },
    );
    expect(read.rows).toHaveLength(45_003);
    expect(read.rejected.map((row) => row.line)).toEqual(Array(rejected).fill(45_002));
    expect(read.file.skipped).toHaveLength(1 - rejected);
  });

  it('are filled up where leaving out empty fields is the file’s habit', async () => {
    const ragged = `${FILE}Di,1\nEd,2\nFay,3\nGus,4,5\n`;
    expect(await readBothWays(ragged)).toMatchObject({ rejected: [], codes: ['SHORT_ROWS_PADDED'] });
    expect((await readBothWays(ragged, { padShortRows: false })).rejected).toHaveLength(3);
  });

  it('keep stray quotes as text', async () => {
    const read = await readBothWays('a,b\n"Big" Joe,1\n"a 5" nail, bent",2\n"he said "hi"",3\n');
    expect(read).toMatchObject({
      rows: [
        ['"Big" Joe', 1],
        ['a 5" nail, bent', 2],
        ['he said "hi"', 3],
      ],
      codes: ['STRAY_QUOTES'],
    });
  });

  it.each(['', '\n \n', HEADER, `\ufeff`, ',,\n,,\n'])('leave %j with no rows', async (content) => {
    await expect(readTable(content)).rejects.toMatchObject({ code: 'EMPTY_FILE' });
  });
});

describe('limits', () => {
  it('take 5,000 columns', async () => {
    const line = (cell) => Array.from({ length: 5000 }, (_unused, index) => cell(index)).join(',');
    const read = await readTable(
      [line((index) => `v${index}`), line((index) => index + 7), line((index) => index / 4)].join('\n'),
    );
    expect([read.names.length, read.rows[1][4999]]).toEqual([5000, 1249.75]);
  });

  it('name their setting', async () => {
    await expect(readTable(FILE, {}, { limits: { columns: 2 } })).rejects.toThrow(
      /3 columns.*ASSAY_MAX_COLUMNS/,
    );
    const long = `${HEADER}${BODY.repeat(100)}${'x'.repeat(3 * 2 ** 20)},1,2\n`;
    await expect(readTable(long, {}, { limits: { lineBytes: 2 ** 20 } })).rejects.toThrow(
      /line 302.*ASSAY_MAX_LINE_MB/,
    );
    expect((await readTable(long)).rows.at(-1)[0]).toHaveLength(3 * 2 ** 20);
  });
});

describe('several files', () => {
  it('are matched by name, with types that hold for all', async () => {
    const read = await readBothWays([
      'id,code,day,old\n1,12,01/02/2024,x\n',
      'CODE;Id;day;new\n007;2.5;13/02/2024;true\n',
    ]);
    expect(read.names).toEqual(['id', 'code', 'day', 'old', 'new']);
    expect(read.rows).toEqual([
      [1, '12', '2024-02-01', 'x', null],
      [2.5, '007', '2024-02-13', null, true],
    ]);
    expect(read.warnings.map((warning) => warning.message)).toEqual([
      expect.stringMatching(/"1.csv".*"new"/),
      expect.stringMatching(/"2.csv".*"old"/),
    ]);
  });

  it('may differ in format, and may have no rows', async () => {
    const read = await readBothWays([
      'a,b\n1.50,2\n',
      'a,b\n',
      '{"a": 3, "b": 9007199254740993}\n',
      'a,b\n4,0.5\n',
    ]);
    expect(read.rows).toEqual([
      [1.5, '2'],
      [3, '9007199254740993'],
      [4, '0.5'],
    ]);
    expect(read.codes).toContain('NO_ROWS');
  });
});
