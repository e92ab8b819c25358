import { readBothWays, readColumn } from '../../support/read-table.js';

const NAMES = ['id', 'name'];
const ROWS = [
  [1, 'Ann'],
  [2, 'Bo'],
];

describe('a table with ASCII borders', () => {
  it.each([
    ['sqlcmd', 'id,name\n--,----\n1,Ann\n2,Bo\n\n(2 rows affected)\n'],
    ['psql', ' id | name\n----+-----\n  1 | Ann\n  2 | Bo\n(2 rows)\n'],
    ['Markdown', '| id | name |\n|---|:---|\n| 1 | Ann |\n| 2 | Bo |\n'],
    ['Spark', '+---+----+\n|id|name|\n+---+----+\n|1|Ann|\n|2|Bo|\n+---+----+\n'],
  ])('from %s', async (_what, file) => {
    expect(await readBothWays(file)).toMatchObject({ names: NAMES, rows: ROWS, rejected: [] });
  });
});

describe('the header is found', () => {
  it.each([
    [
      'with years, under metadata',
      'Data Source,WDI,\n\nUpdated,2024-06-28,\n\nland,code,unit,1960,1961,\nAruba,ABW,n,546,558,\nAngola,AGO,n,,544,\n',
      'land code unit 1960 1961',
      2,
    ],
    ['with evenly spaced numbers', 'item,1,2,3,4\nQ1,10,4,33,2\nQ2,1,14,3,22\n', 'item 1 2 3 4', 2],
    ['of a cross table', ',4,6,8\nauto,3,4,12\nmanual,8,3,2\n', 'column_1 4 6 8', 2],
    ['of a pandas series', ',0\na,1.5\nb,2.5\n', 'column_1 0', 2],
    ['with numbers and a word', '1,2,3,total\n5,1,1,7\n2,0,2,4\n', '1 2 3 total', 2],
    [
      'of text, under metadata',
      'Report,Staff\nBy,Ann\n\nname,city,job\nAnn,Rome,cook\nBo,Oslo,vet\n',
      'name city job',
      2,
    ],
    ['of tick boxes', 'name,Red,Blue\nAnn,Red,\nBo,,Blue\nCy,Red,Blue\n', 'name Red Blue', 3],
    [
      'over two rows of units',
      'at,n,temp\nTS,RN,Deg C\n,,Avg\n2024-01-01,0,1.5\n2024-01-02,1,1.7\n',
      'at n temp',
      2,
    ],
    ['between spaces', '"a" "b"\n"1" 1.5 "x y"\n"2" 2.5 "z"\n', 'column_1 a b', 2],
  ])('%s', async (_what, file, names, count) => {
    const read = await readBothWays(file);
    expect([read.names.join(' '), read.rows.length, read.rejected]).toEqual([names, count, []]);
  });
});

describe('a first row of data is not a header', () => {
  it.each([
    ['missing values', 'Ann,NA,NA\nBo,3,4\nCy,5,6\n'],
    ['a word among values', '2024-01-01,12,OFF\n2024-01-02,13,10\n2024-01-03,14,11\n'],
    ['a common label', 'ham\tSee you\nham\tOn my way\nham\tCall me\n'],
    ['addresses', 'ann@example.org,Ann\nbo@example.org,Bo\ncy@example.org,Cy\n'],
    ['codes', 'img_1.png,cat\nimg_2.png,dog\nimg_10.png,hen\n'],
  ])('with %s', async (_what, file) => {
    const { rows, codes } = await readBothWays(file);
    expect([rows.length, codes[0]]).toEqual([3, 'NO_HEADER']);
  });
});

describe('a row of data is not skipped', () => {
  it.each([
    ['values under a limit', 'site,Pb,Cd\nNorth,<0.5,<LOD\nEast,1.2,0.3\nWest,1.4,0.2\n'],
    ['words for missing values', 'name,age,score\nAnn,unknown,absent\nBo,3,4\nCy,5,6\n'],
    ['words beside a code', 'sample,Pb,Cd\nS1,spilt,lost\nS2,1.2,0.3\nS3,1.4,0.2\n'],
    ['a word after a gap', 'name,score\nAnn,1\n\nBo,absent\nCy,3\n'],
    ['a name that starts like a note', 'title,year,n\nUp,2009,1\nJaws,1975,2\nStand by Me,,\n'],
  ])('with %s', async (_what, file) => {
    const { names, rows } = await readBothWays(file);
    expect([names.join(), rows.length]).toEqual([file.split('\n')[0], 3]);
  });
});

it('shifts no column when most rows have an unquoted comma', async () => {
  const read = await readBothWays('id,name\n1,Ann\n3,Lee, B\n4,Wu, D\n2,Bo\n5,Po, E\n6,Ng, F\n');
  expect(read).toMatchObject({ names: NAMES, rows: ROWS });
  expect(read.rejected.map((row) => row.line)).toEqual([3, 4, 6, 7]);
});

it('splits at semicolons when every field has a comma', async () => {
  expect(await readBothWays('Name, Vorname;Betrag, EUR\nMeier, A;1,5\nKurz, B;2,5\n')).toMatchObject({
    names: ['Name, Vorname', 'Betrag, EUR'],
    rows: [
      ['Meier, A', 1.5],
      ['Kurz, B', 2.5],
    ],
  });
});

it.each([[['a;b;c', 'a;b', 'b;c', 'c']], [['Good,but slow', 'Fine', 'Bad, really', 'Great']]])(
  'keeps one column of %j whole',
  async (values) => {
    const { names, rows } = await readBothWays(`answer\n${values.join('\n')}\n`);
    expect([names, rows.flat()]).toEqual([['answer'], values]);
  },
);

it('trims a padded table that has no more rows than notes', async () => {
  const { rows } = await readBothWays('Report\n\nname, code\nAnn, 007\n\nSource: us\n');
  expect(rows).toEqual([['Ann', '007']]);
});

it('warns of decimal commas beside decimal points', async () => {
  const { codes } = await readBothWays('ids,price\n"1,2",1.5\n"3,4",2.25\n');
  expect(codes).toEqual(['AMBIGUOUS_DECIMAL_MARK']);
});

it('reads a zone with an hour of one digit, and no span of hours as one', async () => {
  const zoned = await readColumn([
    '2024/01/15 3:04:05 PM GMT+1',
    '2024/01/15 3:04:05 PM GMT+5:30',
    '2024-01-15 15:04:05 UTC+05:30',
  ]);
  expect(zoned.values).toEqual(['2024-01-15T14:04:05', '2024-01-15T09:34:05', '2024-01-15T09:34:05']);
  expect((await readColumn(['2024-01-15 9:00-5:00'])).type).toBe('STRING');
});

it('reads a colon as a missing number', async () => {
  expect((await readColumn(['1.5 ', ': '])).values).toEqual([1.5, null]);
});

it.each(['// exported today\n[{"a": 1}]', '```json\n[\n  {"a": 1}\n]\n```\n'])(
  'does not take %j for CSV',
  async (file) => {
    await expect(readBothWays(file)).rejects.toMatchObject({
      code: 'UNREADABLE_FILE',
      message: expect.stringContaining('JSON under a comment'),
    });
  },
);
